"""The captions and marks of column generation."""

from busplanner.model.steps import Mark, Step
from busplanner.model.units import counted, format_amount, from_ticks
from busplanner.solvers.covering.columns import Column
from busplanner.solvers.covering.master import Aim, Master, Solution
from busplanner.solvers.instance import Instance, Tour

_ROUNDS_TOLD, _ROUTES_TOLD = 4, 6


class Story:
    """It records nothing unless it is `wanted`. Only the first rounds are told one by one."""

    def __init__(self, instance: Instance, wanted: bool) -> None:
        self.instance, self.wanted = instance, wanted
        self.steps: list[Step] = []
        self._rounds = 0

    def start(self, tours: list[Tour]) -> None:
        """The first columns."""
        self._tell(
            "There are too many routes to list. Start with a few: some from a quick search, like "
            "these, and one to each stop alone. "
            "An LP may use fractions of them, as long as every stop is covered once.",
            *(self._route(tour, k) for k, tour in enumerate(tours)),
        )

    def round(self, master: Master, solution: Solution, new: list[Column]) -> None:
        """One solution of the LP, and the best of the columns that its duals brought."""
        self._rounds += 1
        if not self.wanted or self._rounds > _ROUNDS_TOLD:
            if self._rounds == _ROUNDS_TOLD + 1:
                self._tell("It goes on like this, round after round.")
            return
        prices = self._prices(master.aim, solution)
        self._tell(
            f"With the routes so far, {self._value(master.aim, solution)}. Its dual gives each "
            "stop a price: what covering "
            "that stop costs at the margin.",
            *prices,
        )
        costs = master.reduced_costs(new, solution)
        column = new[costs.index(min(costs))]
        pays = master.cost(column) + solution.charges[master.size_of(column)]
        collects, cost = (self._number(master.aim, each) for each in (pays - min(costs), pays))
        self._tell(
            f"Pricing seeks a route within the limits that collects high prices. This one collects "
            f"{collects} and costs {cost}, so it joins the LP, with "
            f"{counted(len(new) - 1, 'other')}.",
            *prices,
            self._route(column.tour, 0),
        )

    def solved(self, master: Master, solution: Solution) -> None:
        """An LP that no route improves."""
        used = sorted(solution.used, key=lambda pair: -pair[1])
        self._tell(
            f"More routes would prove no more: {self._value(master.aim, solution)}. It uses "
            f"{counted(len(used), 'route')}, some of them only in part. These are its prices.",
            *self._prices(master.aim, solution),
        )
        for number, (column, share) in enumerate(used[:_ROUTES_TOLD]):
            caption = (
                f"Route {number + 1} of its {len(used)}: the LP takes {share:.2g} of this one."
            )
            self._tell(caption, self._route(column.tour, number, f"{share:.2g}"))

    def result(self, tours: list[Tour], bound: str) -> None:
        """The plan."""
        self._tell(
            f"Buses come whole, so whole routes are chosen from those generated: "
            f"{counted(len(tours), 'bus', 'buses')}. {bound}".strip(),
            *(self._route(tour, k) for k, tour in enumerate(tours)),
        )

    def _tell(self, caption: str, *marks: Mark) -> None:
        if self.wanted:
            self.steps.append(Step(caption, marks))

    def _number(self, aim: Aim, value: float) -> str:
        if aim is Aim.LENGTH:
            return format_amount(from_ticks(round(value)), self.instance.problem.timed)
        return f"{value + 0:.3g}" if abs(value) > 1e-9 else "0"

    def _value(self, aim: Aim, solution: Solution) -> str:
        if aim is Aim.LENGTH:
            return f"the LP drives {self._number(aim, solution.value)}"
        buses = solution.value + len(self.instance.all_seats) * (aim is Aim.EXTRA)
        at = " at the limit being tried" if aim is Aim.EXTRA else ""
        return f"the LP needs {buses:.3g} buses{at}"

    def _prices(self, aim: Aim, solution: Solution) -> list[Mark]:
        pairs = zip(self.instance.stops, solution.duals[1:].tolist(), strict=True)
        return [Mark("label", (stop.id,), text=self._number(aim, dual)) for stop, dual in pairs]

    def _route(self, tour: Tour, group: int, text: str = "") -> Mark:
        problem = self.instance.problem
        ids = (problem.school.id, *(self.instance.stops[node - 1].id for node, _ in tour))
        return Mark("route", ids[::-1] if problem.settings.direction == "am" else ids, group, text)
