"""`search`, `exact` and `auto` for tours."""

from functools import partial

from busplanner.model.variants import Objective
from busplanner.solvers.board import Ledger, beside
from busplanner.solvers.orienteering.bounds import quick_bound
from busplanner.solvers.orienteering.circuits import close_gap
from busplanner.solvers.orienteering.cuts import prove_by_cuts
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.search import improve
from busplanner.solvers.run import Outcome, Run

_ONE_BUS_UP_TO, _MORE_UP_TO = 110, 35
"""The stops up to which `auto` tries to close the gap."""


def search_tours(quest: Quest, run: Run) -> Outcome:
    """Ruin and recreate under simulated annealing. It has no guarantee, and only a quick bound."""
    ledger = _ledger(quest, run)
    improve(quest, ledger, run)
    return ledger.outcome()


def exact_tours(quest: Quest, run: Run) -> Outcome:
    """The optimum by CP-SAT or, if stopped or given too large a case, the best plan and bound."""
    ledger = _ledger(quest, run)
    improve(quest, ledger, run.part(0.2, most=0.02 * quest.size))
    prove_by_cuts(quest, ledger, run.part(0.2))
    close_gap(quest, ledger, run)
    if not (run.iterations or run.is_over()):
        improve(quest, ledger, run.part(), phase=1)
    return ledger.outcome()


def auto_tours(quest: Quest, run: Run) -> Outcome:
    """The search, and beside it a rising bound, until the two meet."""
    ledger = _ledger(quest, run)
    if run.iterations or run.threads == 1:
        improve(quest, ledger, run.part(0.7))
        _prove(quest, ledger, 1, run.part())
    else:
        improve(quest, ledger, run.part(0.05, most=0.3))
        with beside(ledger, run, partial(_prove, quest, ledger, 0.3)):
            improve(quest, ledger, run.part(), phase=1)
    return ledger.outcome()


def _prove(quest: Quest, ledger: Ledger, share: float, run: Run) -> None:
    is_small = quest.size <= (_ONE_BUS_UP_TO if len(quest.seats) == 1 else _MORE_UP_TO)
    prove_by_cuts(quest, ledger, run.part(min(share, 0.3) if is_small else share))
    if is_small:
        close_gap(quest, ledger, run)


def _ledger(quest: Quest, run: Run) -> Ledger:
    bound = quick_bound(quest)
    ledger = Ledger(quest, run, min(bound - 1, 0))
    ledger.prove(bound)
    if quest.holds([]):
        ledger.offer_tours([])
    if quest.objective is Objective.BUSES and ledger.bound > len(quest.seats):
        ledger.rule_out(f"it takes at least {ledger.bound} buses")
    elif not (quest.size or ledger.best):
        ledger.rule_out("no route keeps all the limits")
    return ledger
