"""Work that is done once at set-up, so that the first plan and the first chart come at once."""

import compileall
from importlib.resources import files

from busplanner.jit import is_compiled
from busplanner.solvers.compiling import compile_chaining, compile_tours
from busplanner.warming import compile_kernels

if __name__ == "__main__" and not is_compiled():
    print("Compiling the solver. This takes a minute or two, once.", flush=True)
    for package in ("busplanner", "busplanner_ui"):
        compileall.compile_dir(str(files(package)), quiet=2)
    compile_kernels()
    compile_tours()
    compile_chaining()
    import matplotlib.font_manager  # noqa: F401 (its first import lists the fonts)
