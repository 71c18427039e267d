"""The commands and their options."""

from argparse import ArgumentParser, BooleanOptionalAction
from importlib.metadata import version
from pathlib import Path

from busplanner.model.variants import VARIANTS
from busplanner.solvers.catalogue import CATALOGUE
from busplanner_ui.cli.driving import add_driving
from busplanner_ui.cli.handing_over import add_outputs
from busplanner_ui.cli.plans import add_changes, add_rules
from busplanner_ui.cli.reading import add_reading

_INPUT = "stops or pupils in any format, a .busplan project, or example:NAME like example:lakeside"
_DURATIONS = "T is a duration such as 28min or 90s, or a bare number on an abstract network."


def window_parser() -> ArgumentParser:
    """`busplanner [FILE]`."""
    usage = "busplanner [FILE [--network FILE]]\n       busplanner COMMAND ...  (see --help)"
    parser = ArgumentParser(prog="busplanner", usage=usage, allow_abbrev=False)
    parser.add_argument("input", metavar="FILE", nargs="?", help=_INPUT)
    parser.add_argument("--network", metavar="FILE", type=Path, help="a map or a matrix")
    return parser


def command_parser() -> ArgumentParser:
    """`busplanner COMMAND ...`."""
    parser = ArgumentParser(
        prog="busplanner",
        description="Plans school buses by regret: how much longer a child rides than the direct "
        "drive would take. Without a command, `busplanner [FILE]` opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {version('busplanner')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, help_: str, epilog: str | None = None) -> ArgumentParser:
        return commands.add_parser(
            name, help=help_, description=help_, epilog=epilog, allow_abbrev=False
        )

    solve = command("solve", "make a plan, without a display", _DURATIONS)
    check = command("check", "evaluate a given plan", _DURATIONS)
    adjust = command("adjust", "change a plan by hand, or only export it", _DURATIONS)
    inspect = command("inspect", "show what is read from a file")
    command("algorithms", "list the algorithms")
    for reader in (solve, check, adjust, inspect):
        _add_input(reader)
    plans = "result JSON, a table route,stop, or the name of one of the project's plans"
    solve.add_argument("--plan", metavar="FILE", help=f"to start from and compare with: {plans}")
    check.add_argument("--plan", metavar="FILE", required=True, help=plans)
    adjust.add_argument("--plan", metavar="FILE", help=f"{plans}; else its newest")
    add_changes(adjust)
    for planner in (solve, check, adjust):
        _add_problem(planner)
        add_driving(planner, with_plan=planner is not solve)
        add_rules(planner)
        add_outputs(planner)
    _add_effort(solve)
    return parser


def _add_input(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("input", metavar="INPUT", help=_INPUT)
    add("--json", metavar="FILE", help="write the result as JSON; - is standard output")
    add_reading(parser)


def _add_problem(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the problem").add_argument
    goals = "; ".join(f"{name}: {variant.goal.lower()}" for name, variant in VARIANTS.items())
    add("--problem", metavar="NAME", choices=list(VARIANTS), help=goals)
    add("--fleet", metavar="SEATS", help="the buses and their seats: 47,22,45 or 8x70, or a table")
    add("--buses", metavar="N", type=int, help="identical buses; unlimited if left out")
    add("--capacity", metavar="N", type=int, help="their seats; unlimited if left out")
    add("--wheelchair-places", metavar="N", type=int, help="of each bus, on top of its seats")
    add("--depot", metavar="PLACE", help="LAT,LON, an address, or an id of the matrix")
    add("--max-regret", metavar="T", help="the most that a child rides longer than direct")
    add("--max-ratio", metavar="X", type=float, help="the largest ride divided by direct")
    add("--max-ride", metavar="T", help="the longest ride")
    add("--max-length", metavar="T", help="the longest that a tour may take, with its dwell")
    add("--quota", metavar="N", type=float, help="the profit that q-path and mep must collect")
    add("--start", metavar="ID", help="where tours start; the school if left out")
    add(
        "--end",
        metavar="ID",
        help="where they end; else at the start, or for op-r and opd anywhere",
    )
    add("--exempt", metavar="ID", action="append", default=[], help="lift --max-ride for a stop")
    add("--leave-out", metavar="ID", action="append", default=[], help="plan without a stop")
    add("--leave-out-unreachable", action="store_true", help="and without those no bus can reach")
    add("--max-stops", metavar="N", type=int, help="the most stops on a route")
    add("--dwell", metavar="T", help="time lost at a stop (19s; 0 on an abstract network)")
    add("--dwell-per-child", metavar="T", help="and per child there (2.6s; 0)")
    add("--dwell-per-wheelchair", metavar="T", help="and more for a wheelchair (3min; 0)")
    add("--split-stops", action="store_true", help="a stop's children may take different buses")
    add("--direction", choices=["am", "pm"], help="to school (the default) or home")
    add("--bell", metavar="HH:MM", help="when school starts (08:00) or ends (15:30)")
    add("--margin", metavar="T", help="buses arrive this long before the bell, or leave after (0s)")
    add = parser.add_argument_group("several schools").add_argument
    add("--all-schools", action="store_true", help="plan them all, though the project names one")
    add("--reuse-buses", action=BooleanOptionalAction, help="chain trips across bell times")
    add("--turnaround", metavar="T", help="a reused bus's time at a school (the margin)")


def _add_effort(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the solver").add_argument
    limits = ", ".join(f"{entry.name} {entry.seconds:g}" for entry in CATALOGUE if entry.seconds)
    names = [entry.name for entry in CATALOGUE]
    add("--algorithm", metavar="NAME", default="auto", choices=names, help=", ".join(names))
    add("--time-limit", metavar="SECONDS", type=float, help=f"default: {limits}")
    add("--iterations", metavar="N", type=int, help="moves per thread; gives a repeatable plan")
    add("--steps", action="store_true", help="put the steps of the thesis's algorithms in the JSON")
    add("--epsilon", metavar="X", type=float, help="the error that a thesis's algorithm may make")
    add("--seed", metavar="N", type=int, default=0, help="default 0")
    add("--threads", metavar="N", type=int, help="default: every core")
