"""The problems that can be posed: the thesis's name for each, and a coordinator's words."""

from dataclasses import dataclass
from enum import Enum

from busplanner.errors import InputError


class Objective(Enum):
    """What a plan makes as small as it can."""

    REGRET = "worst regret"
    RATIO = "worst ratio"
    BUSES = "buses"
    LENGTH = "total driving"


@dataclass(frozen=True, slots=True)
class Variant:
    """A problem. Every limit that is set holds in every variant."""

    name: str
    goal: str
    objective: Objective
    needs_ratio: bool = False

    @property
    def needs_bus_count(self) -> bool:
        """With buses to spare every stop would get its own, so their number must be given."""
        return self.objective in (Objective.REGRET, Objective.RATIO)


VARIANTS = {
    variant.name: variant
    for variant in (
        Variant("sbp-r", "Fairest rides with my buses", Objective.REGRET),
        Variant("sbp", "Fewest buses within my limits", Objective.BUSES),
        Variant("sbp-sum", "Least driving within my limits", Objective.LENGTH),
        Variant("sbp-r-mult", "Fairest rides, by ratio", Objective.RATIO),
        Variant("sbp-mult", "Fewest buses within a ratio", Objective.BUSES, needs_ratio=True),
        Variant("sbp-sum-mult", "Least driving within a ratio", Objective.LENGTH, needs_ratio=True),
    )
}


def find_variant(name: str) -> Variant:
    """The variant of this name."""
    if name not in VARIANTS:
        raise InputError(f"There is no problem “{name}”. Choose from {', '.join(VARIANTS)}.")
    return VARIANTS[name]
