"""The captions and marks of the tree algorithms, kept apart so that those stay short."""

from collections.abc import Iterable, Sequence

from busplanner.model.steps import Mark, Role, Step
from busplanner.model.units import counted, format_amount, from_ticks
from busplanner.model.variants import Objective
from busplanner.solvers.instance import Tour
from busplanner.solvers.run import Run
from busplanner.solvers.trees.terrain import Terrain, Walk

_MOST_NODES = 3000
"""A larger tree gets captions but no marks."""

_ONE_BY_ONE = 12
"""Of a kind of step that repeats, only so many are told."""


class Story:
    """It records nothing unless the run asks for steps."""

    def __init__(self, terrain: Terrain, run: Run) -> None:
        self.terrain, self.wanted = terrain, run.steps
        self.steps: list[Step] = []
        self.scenery: list[Mark] = []
        self.drawn = run.steps and len(terrain.below) <= _MOST_NODES
        self._told: dict[str, int] = {}
        self._buses: list[Mark] = []

    def tell(self, caption: str, *marks: Mark) -> None:
        """Add a step, with these marks on top of the scenery."""
        if self.wanted:
            self.steps.append(Step(caption, (*self.scenery, *marks) if self.drawn else ()))

    def is_due(self, kind: str) -> bool:
        """Whether one more step of a repeating kind should be told."""
        self._told[kind] = self._told.get(kind, 0) + 1
        if self._told[kind] == _ONE_BY_ONE + 1:
            self.tell("The rest go the same way.")
        return self.wanted and self._told[kind] <= _ONE_BY_ONE

    def amount(self, ticks: float) -> str:
        """A length in words."""
        return format_amount(from_ticks(round(ticks)), self.terrain.instance.problem.timed)

    def name(self, node: int) -> str:
        """A node in words."""
        if stops := self.terrain.stops_at.get(node):
            return self.terrain.instance.stops[stops[0] - 1].title
        known = self.terrain.tree.ids[node] if self.terrain.tree.exact else "a junction"
        return known if node else "the school"

    def mark(
        self, role: Role, nodes: Iterable[int], group: int | None = None, text: str = ""
    ) -> Mark:
        """A mark on nodes."""
        ids = self.terrain.tree.ids
        return Mark(role, tuple(ids[node] for node in nodes) if self.drawn else (), group, text)

    def edges(
        self, role: Role, lower: Iterable[int], group: int | None = None, text: str = ""
    ) -> Mark:
        """A mark on the edges above these nodes."""
        parent = self.terrain.parent
        return self.mark(role, (end for n in lower if n for end in (n, parent[n])), group, text)

    def bus(self, walk: Walk, number: int) -> Mark:
        """A bus's whole way to the school."""
        return self.mark("walk", self.terrain.passed(walk) if self.drawn else (), number)

    def anchors(self, limit: int, count: int) -> None:
        """The anchors one by one, the skeleton, and the short subtrees."""
        if not self.wanted:
            return
        terrain, half = self.terrain, self.amount(limit / 2)
        settings, most = terrain.instance.problem.settings, self.amount(limit)
        opening = f"No child may have a regret over R = {most}."
        if settings.max_regret is None and not settings.variant.needs_bus_count:
            opening = f"No limit is set, so let R = {most}, which even one bus can keep."
        self.tell(
            f"{opening} "
            "A bus that leaves its way to school must "
            f"come back the same way, so it can go R/2 = {half} into side branches, in all."
        )
        paths = sorted(terrain.paths[:count], key=lambda path: -terrain.depth[path[0]])
        for number, path in enumerate(paths):
            if not self.is_due("anchor"):
                break
            leaf, out = path[0], terrain.depth[path[0]] - terrain.depth[terrain.parent[path[-1]]]
            why = f"It is {self.amount(out)} from the thick paths so far, more than R/2 = {half}."
            self.tell(
                f"The farthest leaf, {self.name(leaf)}, is the first anchor (square). Its way to "
                "the school is drawn thick."
                if number == 0
                else f"{self.name(leaf)} is the next anchor. {why} So no bus serves two anchors.",
                *self._skeleton(paths[: number + 1]),
            )
        self.scenery = self._skeleton(paths)
        short = (node for path in terrain.paths[count:] for node in path)
        self.scenery.append(self.edges("short", short))
        length = terrain.short_length(count)
        self.tell(
            f"Every other leaf is within R/2 of the thick skeleton. The dashed rest are the short "
            f"subtrees, {self.amount(length)} long in all."
        )

    def lower_bounds(self, limit: int, count: int) -> None:
        """Propositions 3.2.3 and 3.2.4."""
        length = self.terrain.short_length(count)
        by_length = counted(-(-length // (limit or 1)), "bus", "buses")
        if length:
            by_length = f"{self.amount(length)} ÷ {self.amount(limit)}, rounded up, is {by_length}"
        self.tell(
            f"Two lower bounds. Each anchor needs its own bus: {counted(count, 'bus', 'buses')}. "
            "And a bus covers at most R of short subtrees, half on its way up from its start and "
            f"half in detours: {by_length}."
        )

    def factor_of_three(self, buses: int) -> None:
        """Theorem 3.2.2's count, where the tree is the true network."""
        if self.terrain.tree.exact:
            self.tell(
                f"That makes {counted(buses, 'bus', 'buses')}: one for each anchor, and at most "
                "one for each R/2 of short subtrees. So they are at most the first bound plus "
                "twice the second, which is within 3 times the optimum.",
                *self._buses,
            )

    def _skeleton(self, paths: Sequence[list[int]]) -> list[Mark]:
        nodes = (node for path in paths for node in path)
        return [self.edges("skeleton", nodes), self.mark("anchor", (path[0] for path in paths))]

    def cut_walk(self, walk: list[int], pieces: list[Walk], limit: int) -> None:
        """One anchor's Euler tour, and the buses that it is cut into."""
        if not self.wanted or not self.is_due("walk"):
            return
        anchor, first = self.name(walk[0]), len(self._buses)
        self.tell(
            f"From the anchor {anchor}, walk up its part of the skeleton, and go round every short "
            "subtree on the way: an Euler tour.",
            self.mark("walk", walk),
        )
        buses = [self.bus(piece, first + k) for k, piece in enumerate(pieces)]
        self._buses += buses
        half = self.amount(limit / 2)
        self.tell(
            f"This walk goes down no more than R/2 = {half}, so one bus drives all of it."
            if len(pieces) == 1
            else f"Cut the walk each time it has gone down another R/2 = {half}. After each cut "
            f"(×) a new bus takes over, and the last one ends the walk: {len(pieces)} buses.",
            *buses,
            self.mark("cut", (piece[0] for piece in pieces[1:])),
        )

    def one_walk(self, walk: Walk, limit: int) -> None:
        """The walk that is about to be split."""
        if self.wanted:
            regret = self.amount(self.terrain.regret(walk))
            caption = f"One bus could serve everyone with a regret of {regret}."
            self.tell(f"{caption} The limit is R = {self.amount(limit)}.", self.bus(walk, 0))

    def tried_buses(self, buses: int, walks: list[Walk], worst: int, most: float) -> None:
        """One call of the algorithm for least regret."""
        if self.wanted and self.is_due("count"):
            verdict = "that will do" if worst <= most else "so few cannot keep R"
            self.tell(
                f"Try {counted(buses, 'bus', 'buses')}. The algorithm for least regret reaches "
                f"{self.amount(worst)}, against 13.5 R = {self.amount(most)}: {verdict}.",
                *(self.bus(walk, k) for k, walk in enumerate(walks) if self.drawn),
            )

    def split(self, walk: Walk, pieces: list[Walk], limit: int) -> None:
        """Proposition 3.1.4 on one walk."""
        if not self.wanted:
            return
        regret, cuts = self.terrain.regret(walk), []
        for number, piece in enumerate(pieces):
            if not self.is_due("piece"):
                return
            start = (
                "Follow the walk out from the school"
                if number == 0
                else "A new bus follows the walk on"
            )
            end = "to its end"
            if number + 1 < len(pieces):
                cuts.append(pieces[number + 1][-1])
                end = f"and stop before {self.name(cuts[-1])} (×), where the regret would pass R"
            self._buses.append(self.bus(piece, len(self._buses)))
            self.tell(f"{start} {end}.", *self._buses, self.mark("cut", cuts))
        if limit and len(pieces) > 1:
            self.tell(
                f"Each cut uses up more than R of the walk's regret of {self.amount(regret)}, so "
                f"there are at most {-(-regret // limit)} pieces. Here there are {len(pieces)}.",
                *self._buses,
                self.mark("cut", cuts),
            )

    def seats(self, before: int, tours: list[Tour], shifted: bool) -> None:
        """The cuts for seats."""
        if self.wanted:
            how = " Of all places for the first cut, the shortest is kept." if shifted else ""
            self.tell(
                f"A bus has {counted(int(self.terrain.instance.seats[0]), 'seat')}. Cut each walk "
                f"wherever a bus is full: {before} become {len(tours)}.{how}",
                *self._routes(tours),
            )

    def result(
        self, tours: list[Tour], bound: int | None, factor: float | None, notes: list[str]
    ) -> None:
        """The plan, and what is proven of it."""
        if not self.wanted:
            return
        words = [f"The plan has {counted(len(tours), 'bus', 'buses')}."]
        if bound is not None:
            objective = self.terrain.instance.objective
            least = str(bound) if objective is Objective.BUSES else self.amount(bound)
            words.append(f"Lower bound on the {objective.value}: {least}.")
        if factor is not None:
            words.append(f"On any tree, this algorithm is within {factor:g} times the optimum.")
        self.scenery = []
        self.tell(" ".join([*words, *notes]), *self._routes(tours))

    def _routes(self, tours: list[Tour]) -> list[Mark]:
        node_of = self.terrain.node_of
        walks = ([node_of[stop] for stop, _ in reversed(tour)] for tour in tours if self.drawn)
        return [self.bus(walk, number) for number, walk in enumerate(walks)]
