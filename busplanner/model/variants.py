"""The problems that can be posed: the thesis's name for each, and a coordinator's words."""

from dataclasses import dataclass
from enum import Enum
from functools import partial

from busplanner.errors import InputError


class Objective(Enum):
    """What a plan makes as small as it can or, for profit, as large."""

    REGRET = "worst regret"
    RATIO = "worst ratio"
    BUSES = "buses"
    LENGTH = "total driving"
    PROFIT = "profit"
    EXCESS = "detour"
    LONGEST = "longest route"

    @property
    def sign(self) -> int:
        """Times this, less is better."""
        return -1 if self is Objective.PROFIT else 1


@dataclass(frozen=True, slots=True)
class Variant:
    """A problem. Every limit that is set holds in every variant that `takes` it.

    A School Bus route has one end at the school, and `tours` have both ends given, unless they are
    `rooted`: those start at a given place, and may end anywhere. With `selects`, stops may be left
    out. `needs` names the setting without which the problem makes no sense.
    """

    name: str
    goal: str
    objective: Objective
    needs: str | None = None
    tours: bool = False
    selects: bool = False
    one_bus: bool = False
    rooted: bool = False

    @property
    def needs_bus_count(self) -> bool:
        """With buses to spare every stop would get its own, so their number must be given."""
        return self.objective in (Objective.REGRET, Objective.RATIO, Objective.LONGEST)

    def takes(self, setting: str) -> bool:
        """Whether a setting, or a stop's `deadline`, has any bearing on this problem."""
        return {
            "max_length": self.tours,
            "start": self.tours,
            "end": self.tours,
            "quota": self.needs == "quota",
            "deadline": not self.tours or self.name == "opd",
        }.get(setting, True)


_cover = partial(Variant, tours=True)
_team = partial(_cover, objective=Objective.PROFIT, needs="max_length", selects=True)
_path = partial(_team, one_bus=True)

VARIANTS = {
    variant.name: variant
    for variant in (
        Variant("sbp-r", "Fairest rides with my buses", Objective.REGRET),
        Variant("sbp", "Fewest buses within my limits", Objective.BUSES),
        Variant("sbp-sum", "Least driving within my limits", Objective.LENGTH),
        Variant("sbp-r-mult", "Fairest rides, by ratio", Objective.RATIO),
        Variant("sbp-mult", "Fewest buses within a ratio", Objective.BUSES, "max_ratio"),
        Variant("sbp-sum-mult", "Least driving within a ratio", Objective.LENGTH, "max_ratio"),
        _path("op", "Serve the most with one bus"),
        _path("cop", "Serve the most with one bus's seats"),
        _team("ctop", "Serve the most with my buses"),
        _team("sdctop", "Serve the most, sharing stops"),
        _path("q-path", "Shortest route for a quota", objective=Objective.LENGTH, needs="quota"),
        _path("mep", "Least detour for a quota", objective=Objective.EXCESS, needs="quota"),
        _path("op-r", "Serve the most within a ratio", needs="max_ratio", rooted=True),
        _path("opd", "Serve the most by their deadlines", needs=None, rooted=True),
        _cover("dvrp", "Fewest round trips", Objective.BUSES, "max_length"),
        _cover("dvrp-plus", "Fewest round trips, with seats", Objective.BUSES),
        _cover("dvrp-d", "Shortest longest round trip", Objective.LONGEST),
        _cover("dvrp-sum", "Least driving on round trips", Objective.LENGTH),
    )
}
SCHOOL_BUS = tuple(name for name, variant in VARIANTS.items() if not variant.tours)


def find_variant(name: str) -> Variant:
    """The variant of this name."""
    if name not in VARIANTS:
        raise InputError(f"There is no problem “{name}”. Choose from {', '.join(VARIANTS)}.")
    return VARIANTS[name]
