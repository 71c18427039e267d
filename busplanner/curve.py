"""What does one more bus buy? The worst regret for each size of fleet."""

from collections.abc import Iterator
from dataclasses import replace

from busplanner import planning
from busplanner.cancel import Cancel
from busplanner.errors import NoPlanError
from busplanner.model.fleet import Fleet
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.travel.times import TravelTimes

_FEWER, _MORE = 3, 4


def fleet_sizes(buses: int) -> range:
    """The sizes worth a look around this many buses."""
    return range(max(buses - _FEWER, 1), buses + _MORE + 1)


def bus_curve(
    project: Project, times: TravelTimes, sizes: range, effort: planning.Effort, cancel: Cancel
) -> Iterator[Result]:
    """A plan of least regret for each size that has one. None is worse than the one before.

    A smaller fleet lacks the smallest buses, and a larger one has more like the largest. The regret
    limit is lifted, since regret is what the curve shows; the other limits hold.
    """
    fleet, starts = project.settings.fleet, planning.plans_at_hand(project)
    for size in sizes:
        if cancel.is_set():
            return
        resized = fleet.resized(size) if fleet.buses else Fleet.identical(size, fleet.seats)
        sized = project.with_settings(problem="sbp-r", fleet=resized, max_regret=None)
        try:
            result = planning.solve(sized, times, effort, starts=starts, cancel=cancel)
        except NoPlanError:
            continue
        starts = [*starts, result.plan]
        yield replace(result, plan=replace(result.plan, name=f"Fleet of {size}"))
