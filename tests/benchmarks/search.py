"""`search` beside PyVRP and OR-Tools on the least-regret cases.

python -m tests.benchmarks.search [--seeds N] [CASE ...]
"""

import argparse
import statistics
import sys

from busplanner import solve
from tests.benchmarks.common import print_header, print_row, regret_cases, verdict
from tests.benchmarks.peers import PeerCase, ortools_regret, pyvrp_regret


def runs(project, seconds, threads, seeds):
    options = {"algorithm": "search", "time_limit": seconds, "threads": threads}
    return [solve(project, seed=seed, **options).objective for seed in range(seeds)]


def spread(values):
    low, high = min(values), max(values)
    return f"{low:g}" if low == high else f"{statistics.median(values):g} ({low:g} to {high:g})"


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("cases", nargs="*")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    print_header(
        *("Case", "Stops", "Best known", "search, 1 s, 1 thread", "search, 10 s, 2 threads"),
        *("PyVRP, 10 s", "OR-Tools, 10 s"),
    )
    against_pyvrp, near_best = [], []
    for name, project, best in regret_cases(options.cases):
        quick, long = runs(project, 1, 1, options.seeds), runs(project, 10, 2, options.seeds)
        case = PeerCase(project)
        pyvrp, ortools = pyvrp_regret(case, 10), ortools_regret(case, 10)
        print_row(
            name, len(project.stops), f"{best:g}", spread(quick), spread(long), pyvrp, ortools
        )
        against_pyvrp += [value / pyvrp for value in quick if pyvrp]
        near_best.append(max(long) <= best * (1.02 if len(project.stops) >= 1000 else 1.005))
    mean, worst = statistics.mean(against_pyvrp), max(against_pyvrp)
    return verdict(
        {
            f"1 s is on average no higher than PyVRP's 10 s ({mean - 1:+.1%})": mean <= 1,
            f"no run of 1 s is more than 1% higher ({worst - 1:+.1%})": worst <= 1.01,
            "every run of 10 s is within 0.5% of the best known, 2% at 1,000 stops": all(near_best),
        }
    )


if __name__ == "__main__":
    sys.exit(main())
