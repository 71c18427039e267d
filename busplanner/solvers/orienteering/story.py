"""The steps of a run on tours, for the classroom."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from busplanner.model.steps import Mark, Step
from busplanner.model.units import format_amount, from_ticks
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.run import Run

_MOST_STEPS = 150


class Story:
    """It is silent unless the run asks for steps. Of a long run it keeps the start and the end."""

    def __init__(self, quest: Quest, run: Run) -> None:
        self._quest, self.is_wanted = quest, run.steps
        self._steps: list[Step] = []

    @property
    def steps(self) -> tuple[Step, ...]:
        """What has been told."""
        return tuple(self._steps)

    def tell(
        self,
        caption: str,
        routes: Sequence[Sequence[int]] = (),
        ringed: Iterable[int] = (),
        labels: Mapping[int, str] | None = None,
        marks: Iterable[Mark] = (),
    ) -> None:
        """Add a step, whose routes run from node 0 through their nodes to the end."""
        if not self.is_wanted:
            return
        quest, problem = self._quest, self._quest.problem
        step = -1 if problem.settings.direction == "am" else 1
        last = [-1] * (problem.ends[1] is not None)
        drawn = [
            *marks,
            *(
                Mark("route", tuple(map(quest.id_of, [0, *r, *last]))[::step], k)
                for k, r in enumerate(routes)
            ),
            *(
                Mark("label", (quest.id_of(node),), text=text)
                for node, text in (labels or {}).items()
            ),
        ]
        if ids := tuple(map(quest.id_of, ringed)):
            drawn.append(Mark("junction", ids))
        self._steps[_MOST_STEPS - 1 :] = []
        self._steps.append(Step(caption, tuple(drawn)))

    def time(self, ticks: float | Fraction) -> str:
        """A length or a time in words."""
        return format_amount(from_ticks(int(ticks)), self._quest.problem.timed)

    def profits(self, nodes: Iterable[int]) -> dict[int, str]:
        """Labels with these nodes' profits."""
        return {node: number(self._quest.profit[node]) for node in nodes}


def number(ticks: float) -> str:
    """A profit in words."""
    return format_amount(from_ticks(int(ticks)), timed=False)
