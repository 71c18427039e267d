"""Section 2.5: orienteering, with or without seats or a quota, by a dynamic program on a tree."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise

from busplanner.errors import NoPlanError, listing
from busplanner.model.steps import Mark
from busplanner.model.tree import Tree
from busplanner.model.variants import Objective
from busplanner.solvers.approximations.routine import UNFINISHED, as_guarantee
from busplanner.solvers.instance import UNLIMITED
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.story import Story, number
from busplanner.solvers.programs.scaling import Values, scaled_lengths
from busplanner.solvers.programs.tables import NOTHING, Entry, Table, Tabulator
from busplanner.solvers.run import Outcome, Run


def tree_dp(quest: Quest, run: Run) -> Outcome:
    """The optimum (Theorems 2.5.2 and 2.5.5) or, given ε, all but that share of it (Section 2.3).

    A route takes the way between its ends once, and every other edge twice or not at all.
    """
    program, story, values = _Program(quest, run), Story(quest, run), Values.of(quest)
    story.tell(
        "The way from the start to the end is driven anyway, so its edges count as 0. Every other "
        "edge is driven twice or not at all. Each stop shows its profit.",
        labels=story.profits(quest.stops),
        marks=[Mark("skeleton", program.spine)],
    )
    epsilon = Fraction(str(run.epsilon or 0))
    if not epsilon:
        routes = [program.solve(values, program.lengths, story)]
        factor = Fraction(1)
        finished = True
    else:
        routes, finished = [], False
        factor = 1 / (1 - epsilon) if quest.objective is Objective.PROFIT else 1 + epsilon
        try:
            for route in _scaled_runs(program, values, epsilon, story):
                routes.append(route)
            finished = True
        except NoPlanError:
            if not routes:
                raise
    plans = [quest.alone(nodes) for nodes in routes if nodes is not None]
    tours = min(filter(quest.holds, plans), key=quest.score, default=None)
    if tours is None:
        return Outcome(
            None, impossible=None if epsilon else "no route meets the quota within the limits"
        )
    story.tell(
        "Read the best entry off the table at the root, and follow it back down to its stops.",
        [[node for tour in tours for node, _ in tour]],
    )
    bound = None if epsilon else quest.score(tours)[0]
    notes = (UNFINISHED,) * (not finished)
    finished &= not epsilon or quest.objective is Objective.PROFIT or quest.limit == UNLIMITED
    return Outcome(
        tours, bound, as_guarantee(factor) if finished else None, steps=story.steps, notes=notes
    )


def _scaled_runs(
    program: "_Program", values: Values, epsilon: Fraction, story: Story
) -> Iterator[list[int] | None]:
    if program.quest.objective is not Objective.PROFIT:
        for longest, lengths in scaled_lengths(program.lengths, epsilon):
            route = program.solve(values, lengths)
            story.tell(
                f"Guess that no edge off that way is longer than {story.time(longest)}, "
                "and round the "
                "lengths down to a few steps. "
                + (
                    "That misses the quota."
                    if route is None
                    else "This is the shortest route then."
                ),
                [] if route is None else [route],
            )
            yield route
    elif not values.need_scaled_demands(epsilon / 2):
        values = values.with_scaled_profits(epsilon)
        labels = {node: str(profit) for node, profit in values.profits.items()}
        story.tell(
            "Round the profits down to a few steps, which keeps the tables short.", labels=labels
        )
        yield program.solve(values, program.lengths)
    else:
        story.tell(
            "The demands are too fine for short tables. "
            "Guess the most profitable stops of the best "
            "route, seat those, and round the other demands and the profits down. Try every guess."
        )
        yield []
        for tries, guess in enumerate(values.guesses(epsilon / 2)):
            program.check_time(tries)
            if guess:
                yield program.solve(guess.with_scaled_profits(epsilon / 2), program.lengths)


class _Program:
    """The tree from the quest's node 0, in the order of a walk that takes the way on last."""

    def __init__(self, quest: Quest, run: Run) -> None:
        tree = quest.problem.ticks
        assert isinstance(tree, Tree)
        self.quest, self._run, self._ids = quest, run, tree.ids
        self._stop_at = {tree.node_of[quest.rows[node]]: node for node in quest.stops}
        way = tree.path(tree.node_of[quest.rows[0]], tree.node_of[quest.rows[-1]])
        self.spine = tuple(tree.ids[node] for edge in pairwise(way) for node in edge)
        links: list[list[int]] = [[] for _ in tree.ids]
        for node, up in enumerate(tree.parent[1:], 1):
            links[node].append(up)
            links[up].append(node)
        self._walk: list[tuple[int, int]] = []
        self.lengths: list[int] = []
        stack, on_way = [(way[0], -1)], {*way}
        while stack:
            node, up = stack.pop()
            self._walk.append((node, up))
            self.lengths.append(0 if node in on_way else abs(tree.depth[node] - tree.depth[up]))
            stack += sorted(
                ((v, node) for v in links[node] if v != up), key=lambda p: p[0] not in on_way
            )

    def check_time(self, tries: int) -> None:
        """Raise `NoPlanError` once it is up."""
        if self._run.is_spent(tries):
            raise NoPlanError("No plan: none found in this time.")

    def solve(
        self, values: Values, lengths: Sequence[int | None], story: Story | None = None
    ) -> list[int] | None:
        """The stops of the best route in driving order. `lengths` are those of the walk's edges."""
        quest = self.quest
        quota = None if quest.objective is Objective.PROFIT else quest.quota
        spare = quest.limit - int(quest.drive[0, -1]) if lengths is self.lengths else UNLIMITED
        tabulator, tables, room = Tabulator(self._run, spare, values.seats, quota), {}, {-1: spare}
        for (node, up), length in zip(self._walk, lengths, strict=True):
            room[node] = -1 if length is None else room[up] - 2 * length
            tables[node] = self._own(node, values, tabulator)
        for (node, up), length in zip(self._walk[:0:-1], lengths[:0:-1], strict=True):
            below = tables.pop(node)
            if length is not None and room[node] >= 0 and below is not NOTHING:
                trip = tabulator.both(below, Table.of(Entry(2 * length, 0)), room[up])
                tables[up] = tabulator.both(tables[up], tabulator.either(NOTHING, trip), room[up])
                if story and story.is_wanted:
                    self._tell(story, node, up, tables[up])
        (root,) = tables.values()
        if (best := root.best(quota)) is None:
            return None
        chosen = {*root.choices(best)}
        return [stop for node, _ in self._walk if (stop := self._stop_at.get(node, 0)) in chosen]

    def _own(self, node: int, values: Values, tabulator: Tabulator) -> Table:
        stop = self._stop_at.get(node, 0)
        if not values.profits.get(stop) or values.demands[stop] > values.seats:
            return NOTHING
        return tabulator.either(
            NOTHING, Table.of(Entry(0, values.profits[stop], values.demands[stop]), stop)
        )

    def _tell(self, story: Story, node: int, up: int, table: Table) -> None:
        entries = sorted(islice(table.entries(), 200))
        size = sum(map(len, table.rows.values()))
        cells = [
            f"{number(e.profit)} for {story.time(e.length)}"
            + f" with {e.load} seats" * bool(e.load)
            for e in entries[:6]
        ]
        story.tell(
            f"Join the branch at {self._ids[node]} to {self._ids[up]}, "
            "whose table now has the shortest "
            f"tour for each profit: {listing(cells + [''] * (size - len(cells)), len(cells))}.",
            marks=[
                Mark("skeleton", self.spine),
                Mark("ticket", (self._ids[up], self._ids[node]), 0),
            ],
        )
