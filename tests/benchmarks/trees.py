"""The tree algorithms against `exact` on small trees, and their time on very large ones.

python -m tests.benchmarks.trees factors|speed
"""

import gc
import random
import statistics
import sys
import time

from busplanner import Fleet, solve
from tests.benchmarks.common import print_header, print_row, verdict
from tests.trees import CASES, check, tree_project

TREES_EACH = 700


def factors():
    print_header("Algorithm", "Problem", "Trees", "Mean ratio", "Worst ratio")
    for algorithm, problem in CASES:
        ratios = [float(check(algorithm, problem, 1000 + seed)) for seed in range(TREES_EACH)]
        print_row(
            algorithm, problem, len(ratios), f"{statistics.mean(ratios):.2f}", f"{max(ratios):.2f}"
        )
    return {"every plan is valid and within its factor, and every bound holds": True}


def seconds(algorithm, problem, shape, nodes):
    """From a project to an evaluated plan; the better of two runs."""
    limits = {"fleet": Fleet.identical(nodes // 100)} if problem == "sbp-r" else {"max_regret": 40}
    times = []
    for _ in range(2):
        project = tree_project(shape, nodes, random.Random(1)).with_settings(
            problem=problem, **limits
        )
        gc.collect()
        began = time.perf_counter()
        solve(project, algorithm=algorithm)
        times.append(time.perf_counter() - began)
    return min(times)


def speed():
    shapes = ("random", "path", "comb", "star")
    print_header("Algorithm", "Problem", *shapes)
    slowest = growth = 0
    for case in CASES:
        pairs = [[seconds(*case, shape, nodes) for nodes in (10_000, 100_000)] for shape in shapes]
        print_row(*case, *(f"{large:.1f} s (×{large / small:.0f})" for small, large in pairs))
        slowest = max(slowest, *(large for _, large in pairs))
        growth = max(growth, *(large / small for small, large in pairs))
    return {
        f"100,000 nodes take under 30 s ({slowest:.1f} s)": slowest < 30,
        f"ten times the nodes take at most 15 times as long ({growth:.1f})": growth <= 15,
    }


if __name__ == "__main__":
    sys.exit(verdict({"factors": factors, "speed": speed}[sys.argv[1]]()))
