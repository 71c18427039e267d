"""`search` for tours: each thread runs cycle after cycle of cooling, on a plan of its own."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from busplanner.solvers.board import Found, Ledger
from busplanner.solvers.orienteering.parts import Parts
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.rover import Rover
from busplanner.solvers.run import Run

_BATCH = 200
_AFRESH, _ELITE = 0.5, 6
"""For this share of the budget each cycle starts from nothing. Later ones go on from the best plans
that those found: at first from so many, and at last from one."""

_REHEAT, _LONGER = 0.3, 2
"""How far through its cooling a later cycle begins, and how many times as long it is."""


def improve(quest: Quest, ledger: Ledger, run: Run, phase: int = 0) -> None:
    """Search on from the ledger's plan. Stops that may be shared are at first kept whole."""
    if not run.iterations:
        run = run.until(ledger.is_closed)
    shares = quest.splittable.any()
    for finely in (False, True) if shares else (False,):
        if quest.size and not (ledger.is_closed() or run.cancel.is_set()):
            part = run.part(0.35 if shares and not finely else 1)
            seeds = np.random.SeedSequence([run.seed, phase, finely]).spawn(run.threads)
            parts = Parts(quest, finely)
            rovers = [Rover(parts, seed) for seed in seeds]
            for rover in rovers:
                rover.best = ledger.best
            with ThreadPoolExecutor(run.threads, "search") as pool:
                list(pool.map(partial(_rove, ledger=ledger, run=part, afresh=not finely), rovers))


def _rove(rover: Rover, ledger: Ledger, run: Run, afresh: bool) -> None:
    size, moves, elite = len(rover.parts.node), 0, list[Found]()

    def spent() -> float:
        return moves / run.iterations if run.iterations else run.elapsed / (run.seconds or 1e-9)

    cycles = 4 + size * size // 8
    for number in range(cycles):
        first_move, first_share = moves, spent()
        late = (max(first_share, number / cycles) - _AFRESH) / (1 - _AFRESH)
        start = None
        if late >= 0 or not afresh:
            best = rover.best if run.iterations else ledger.best
            elite = sorted({found.score[0]: found for found in (*elite, best) if found}.values())
            start = (
                elite[number % min(len(elite), 1 + int(_ELITE * (1 - late) ** 2))]
                if elite
                else None
            )
        rover.begin(start)
        head_start, length = (_REHEAT, _LONGER) if start else (0, 1)
        cycle = length * rover.schedule.moves * max(size, 10)
        while True:
            ledger.offer(rover.best)
            ledger.publish()
            by_budget = (spent() - first_share) / max(1 - first_share, 1e-9)
            progress = max((moves - first_move) / cycle, by_budget)
            if run.is_over() or spent() >= 1:
                return
            if progress >= 1:
                break
            steps = min(_BATCH, run.iterations - moves) if run.iterations else _BATCH
            rover.advance(steps, head_start + (1 - head_start) * progress)
            moves += steps
        elite += filter(None, [rover.latest])
