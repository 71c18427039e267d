"""Section 2.6: orienteering and least excess, by a dynamic program over a tree decomposition.

The thesis gives no details. A walk is a connected set of edges, each taken once or twice, in which
just its two ends have odd degree. So a state says which nodes of a bag the chosen edges touch,
which of those they join, and which have odd degree.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, NamedTuple

from busplanner.model.graph import Graph
from busplanner.model.steps import Mark
from busplanner.model.units import counted, to_ticks
from busplanner.model.variants import Objective
from busplanner.solvers.approximations.routine import as_guarantee
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.story import Story
from busplanner.solvers.programs.scaling import Values
from busplanner.solvers.programs.tables import NOTHING, Entry, Table, Tabulator
from busplanner.solvers.run import Outcome, Run

WIDEST = 5
_CAREFUL_UP_TO = 300


class _State(NamedTuple):
    parts: frozenset[frozenset[str]] = frozenset()
    odd: frozenset[str] = frozenset()

    def with_(self, other: "_State") -> "_State":
        parts = set(self.parts)
        for part in other.parts:
            touched = {old for old in parts if old & part}
            parts = parts - touched | {part.union(*touched)}
        return _State(frozenset(parts), self.odd ^ other.odd)


States = dict[_State, Table]


@lru_cache(maxsize=2)
def decomposition(graph: Graph) -> tuple[int, Any, Any]:
    """A width no less than the treewidth, the tree of bags, and the network with its lengths."""
    import networkx  # slow to import
    from networkx.algorithms.approximation import treewidth_min_degree, treewidth_min_fill_in

    network: Any = networkx.Graph()
    for edge in sorted(graph.edges, key=lambda edge: -edge.length):
        network.add_edge(edge.start, edge.end, length=to_ticks(edge.length))
    heuristic = treewidth_min_fill_in if len(network) <= _CAREFUL_UP_TO else treewidth_min_degree
    width, bags = heuristic(network)
    return width, bags, network


def treewidth_dp(quest: Quest, run: Run) -> Outcome:
    """The optimum or, for orienteering with ε, all but that share of it (Theorem 2.6.2)."""
    import networkx

    assert quest.problem.graph
    width, bags, network = decomposition(quest.problem.graph)
    story, start, values = Story(quest, run), quest.id_of(0), Values.of(quest)
    quota = None if quest.objective is Objective.PROFIT else quest.quota
    epsilon = Fraction(str(run.epsilon or 0)) * (quota is None)
    profits = (values.with_scaled_profits(epsilon) if epsilon else values).profits
    program = _Program(
        quest,
        network,
        {quest.id_of(v): p for v, p in profits.items()},
        Tabulator(run, quest.limit, 0, quota),
    )
    story.tell(
        f"The network falls into {counted(len(bags), 'bag')} of up to {width + 1} nodes, which "
        "hang together like a tree. Each stop shows its profit.",
        labels=story.profits(quest.stops),
    )
    root = next((bag for bag in bags if start in bag), frozenset([start]))
    above = {root: frozenset([start])} | (
        dict(networkx.bfs_predecessors(bags, root)) if root in bags else {}
    )
    below: dict[frozenset[str], States] = {}
    for bag in reversed(above):
        states = below.pop(bag, {_State(): NOTHING})
        for node in sorted(bag - above[bag]):
            states = program.closed(states, node)
        below[above[bag]] = program.joined(below.get(above[bag], {_State(): NOTHING}), states)
        story.tell(
            f"In the ringed bag, settle {', '.join(sorted(bag - above[bag])) or 'nothing'}. "
            "The rest needs to "
            "know only how the route meets the bag's other nodes: "
            f"in {counted(len(states), 'way')}, each with a table.",
            marks=[Mark("junction", tuple(sorted(bag))), Mark("short", tuple(program.settled))],
        )
    table = program.either(below[above[root]].values())
    if (best := table.best(quota)) is None:
        return Outcome(None, impossible="no route meets the quota within the limits")
    walk: Any = networkx.MultiGraph([edge for edges in table.choices(best) for edge in edges])
    passed = [end for _, end in networkx.eulerian_path(walk, start)] if walk else []
    stops = {quest.id_of(node): node for node in quest.stops}
    nodes = [stops[id_] for id_ in dict.fromkeys(passed) if id_ in stops]
    story.tell("The best entry at the root names the edges, and one walk takes them all.", [nodes])
    tours = quest.alone(nodes)
    bound = None if epsilon else quest.score(tours)[0]
    return Outcome(tours, bound, as_guarantee(1 / (1 - epsilon)), steps=story.steps)


class _Program:
    """The steps between the bags' tables."""

    def __init__(
        self, quest: Quest, network: Any, profits: dict[str, int], tabulator: Tabulator
    ) -> None:
        self._network, self._profits, self._tabulator = network, profits, tabulator
        self._end = quest.id_of(-1)
        self._closed: set[str] = set()
        self.settled: list[str] = []

    def either(self, tables: Iterable[Table]) -> Table:
        """The entries of all."""
        return reduce(self._tabulator.either, tables, Table({}))

    def joined(self, one: States, other: States) -> States:
        """Each state of one with each of the other."""
        states: States = {}
        for a, first in one.items():
            for b, second in other.items():
                self._add(states, a.with_(b), self._tabulator.both(first, second))
        return states

    def closed(self, states: States, node: str) -> States:
        """Choose the node's remaining edges, collect its profit if it is touched, and forget it."""
        self._closed.add(node)
        for other, facts in self._network[node].items():
            if other not in self._closed:
                edge, ends = (node, other), frozenset([node, other])
                once, twice = (Table.of(Entry(k * facts["length"], 0), [edge] * k) for k in (1, 2))
                part = frozenset([ends])
                states = self.joined(
                    states, {_State(): NOTHING, _State(part, ends): once, _State(part): twice}
                )
                self.settled += edge
        left: States = {}
        profit = Table.of(Entry(0, self._profits.get(node, 0)))
        for state, table in states.items():
            if (node in state.odd) == (node == self._end) and frozenset([node]) not in state.parts:
                parts = frozenset(part - {node} for part in state.parts)
                gained = table if parts == state.parts else self._tabulator.both(table, profit)
                self._add(left, _State(parts, state.odd - {node}), gained)
        return left

    def _add(self, states: States, state: _State, table: Table) -> None:
        if table.rows:
            states[state] = (
                self._tabulator.either(states[state], table) if state in states else table
            )
