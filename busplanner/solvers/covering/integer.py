"""The integer program over columns: the best plan that a heap of routes can make."""

from collections import defaultdict
from collections.abc import Iterable

from busplanner.solvers.board import Board
from busplanner.solvers.covering.columns import Column, as_plan, fitted, singletons
from busplanner.solvers.covering.master import Aim, Master, aim_below
from busplanner.solvers.instance import Instance, Tour
from busplanner.solvers.run import Run
from busplanner.solvers.sat import new_model, solve_model

_MOST_COLUMNS = 2500
_BATCH = 300


def recombine(board: Board, run: Run, routes: Iterable[Tour]) -> None:
    """Put a better plan together from these routes, again and again while there is one.

    The integer program knows no side constraints, so under those nothing is done.
    """
    if board.instance.sides:
        return
    instance, alone = board.instance, singletons(board.instance)
    tours = [*routes, *alone]
    while not run.is_over() and not board.is_closed():
        best = board.best
        allowance = instance.within(best.score[0], strictly=True) if best else instance.allowance
        columns = _distinct(
            instance, [*tours, *(best.tours if best else ())], allowance.tolist(), run
        )
        tours = [column.tour for column in columns] + alone
        aim, most = aim_below(instance, best.score[0] if best else None)
        master = Master(instance, aim, (Column.of(instance, t) for t in alone))
        chosen = _solve(master, _promising(master, columns, most, run), most, run)
        if chosen is None:
            return
        board.offer_tours(as_plan(instance, chosen))
        if aim is not Aim.EXTRA:
            return


def _distinct(
    instance: Instance, tours: list[Tour], allowance: list[int], run: Run
) -> list[Column]:
    """The tours cut to fit the allowances; of those with the same children, the shortest."""
    shortest: dict[frozenset[tuple[int, int]], Column] = {}
    for count, tour in enumerate(tours):
        if count % 200 == 0 and run.is_over():
            return []
        if tour := fitted(instance, tour, allowance):
            column, key = Column.of(instance, tour), frozenset(tour)
            if key not in shortest or column.length < shortest[key].length:
                shortest[key] = column
    return list(shortest.values())


def _promising(master: Master, columns: list[Column], most: int, run: Run) -> list[Column]:
    """The columns whose reduced cost leaves room in a plan that costs at most `most`."""
    while (solution := master.solve(run)) is not None and columns:
        costs = master.reduced_costs(columns, solution)
        ranked = sorted(range(len(costs)), key=costs.__getitem__)
        if not sum(
            master.add(columns[k]) for k in ranked[:_BATCH] if costs[k] < -1e-6 * master.scale
        ):
            room = most - solution.value + 1e-6 * (1 + most)
            return [columns[k] for k in ranked[:_MOST_COLUMNS] if costs[k] <= room]
    return []


def _solve(master: Master, columns: list[Column], most: int, run: Run) -> list[Tour] | None:
    if not columns:
        return None
    instance, model = master.instance, new_model()
    demand = instance.demand.tolist()
    amounts, carried = [], defaultdict(list)
    for column in columns:
        times = max(-(-demand[node] // children) for node, children in column.tour)
        amounts.append(model.new_int_var(0, times, ""))
        for node, children in column.tour:
            carried[node].append(children * amounts[-1])
    for node in range(1, len(demand)):
        model.add(sum(carried[node]) >= demand[node])
    pairs = list(zip(columns, amounts, strict=True))
    for place, size in enumerate(master.sizes):
        needing = [amount for column, amount in pairs if master.size_of(column) >= place]
        model.add(sum(needing) <= int((instance.all_seats >= size).sum()))
    if master.aim is not Aim.EXTRA:
        step = instance.grid if master.aim is Aim.LENGTH else 1
        cost = sum(master.cost(column) // step * amount for column, amount in pairs)
        model.minimize(cost)
        model.add(cost <= most // step)
    solver, found, _ = solve_model(model, run)
    if not found:
        return None
    return [column.tour for column, amount in pairs for _ in range(solver.value(amount))]
