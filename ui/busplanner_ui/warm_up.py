"""Work that is done once at set-up, so that the first plan and the first chart come at once."""

from busplanner.jit import is_compiled
from busplanner.planning import compile_kernels
from busplanner.solvers.briefs import compile_tours

if __name__ == "__main__" and not is_compiled():
    print("Compiling the solver. This takes under a minute, once.", flush=True)
    compile_kernels()
    compile_tours()
    import matplotlib.font_manager  # noqa: F401 (its first import lists the fonts)
