"""Times from an imported matrix, closed under shortest paths."""

import math

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import InputError, listing
from busplanner.model.network import Matrix
from busplanner.model.places import Place
from busplanner.model.units import NO_LINK, Ints, counted, format_amount, from_ticks
from busplanner.model.words import bare
from busplanner.travel.kernels.paths import close_paths
from busplanner.travel.times import TravelTimes

_last_closed: dict[Matrix, Ints] = {}
"""Every school of a district needs the same closure."""


def matrix_times(matrix: Matrix, places: tuple[Place, ...], cancel: Cancel) -> TravelTimes:
    """Directions are kept. Ids that are not among the places still serve as ways through.

    A matrix that has none of the stops' ids may have their names.
    """
    index = {id_: row for row, id_ in enumerate(matrix.ids)}
    ids = [getattr(place, "site", None) or place.id for place in places]
    named = {bare(id_): id_ for id_ in matrix.ids}
    if not any(id_ in index for id_ in ids[1:]) and len({bare(p.title) for p in places}) == len(
        places
    ):
        ids = [named.get(bare(place.title), id_) for place, id_ in zip(places, ids, strict=True)]
    if absent := [place for place, id_ in zip(places, ids, strict=True) if id_ not in index]:
        raise InputError(
            f"{matrix.source} has no row for {listing([place.label for place in absent])}. "
            "Add them, spelling each id as in the stop list.",
            stops=[place.id for place in absent],
        )
    given = matrix.ticks.copy()
    np.fill_diagonal(given, 0)
    rows = [index[id_] for id_ in ids]
    if matrix.as_given:
        return TravelTimes(places, given[np.ix_(rows, rows)], matrix.notes, as_given=True)
    if (closed := _last_closed.get(matrix)) is None:
        closed = given.copy()
        close_paths(closed, np.empty(len(closed), np.int64), cancel.flag)
        cancel.check()
        _last_closed.clear()
        _last_closed[matrix] = closed
    filled = int(np.count_nonzero((given == NO_LINK) & (closed < NO_LINK)))
    lowered = int(np.count_nonzero(closed < given)) - filled
    notes = list(matrix.notes)
    if lowered:
        savings = (given - closed)[(closed < given) & (given < NO_LINK)]
        usual, most = (
            format_amount(from_ticks(int(saving)), matrix.timed, math.ceil)
            for saving in (np.median(savings), savings.max())
        )
        notes.append(
            f"{matrix.source} was repaired: {counted(lowered, 'entry', 'entries')} changed to a "
            f"quicker way through other stops, typically by {usual} and at most by {most}, so that "
            "no regret is negative."
        )
    if filled:
        notes.append(
            f"{matrix.source} has no direct link in {counted(filled, 'entry', 'entries')}; "
            "the quickest way through other stops is used."
        )
    return TravelTimes(places, closed[np.ix_(rows, rows)], tuple(notes))
