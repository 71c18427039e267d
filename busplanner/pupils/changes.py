"""Telling which pupils of two rosters are the same, and who joined, left and moved."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace

from busplanner.model.globe import are_apart
from busplanner.model.pupils import UNNUMBERED, Changes, Pupil
from busplanner.model.units import counted
from busplanner.model.words import bare
from busplanner.pupils.spelling import key_of

_SAME_HOME = 25


def describe(changes: Changes) -> list[str]:
    """A line for each pupil who joined, left or moved, under a line that counts them."""
    counts = (len(changes.joined), len(changes.left), len(changes.moved))
    return [
        f"{counted(counts[0], 'pupil')} joined, {counts[1]:,} left and {counts[2]:,} moved.",
        *(f"Joined: {pupil.label}, {whereabouts(pupil)}" for pupil in changes.joined),
        *(f"Left: {pupil.label}, {whereabouts(pupil)}" for pupil in changes.left),
        *(f"Moved: {now.label}, {_move(before, now)}" for before, now in changes.moved),
    ]


def whereabouts(pupil: Pupil) -> str:
    """A pupil's home or stop, as the roster gives it."""
    spot = f"{pupil.position.y:.5f}, {pupil.position.x:.5f}" if pupil.position else ""
    parts = (pupil.address or spot, pupil.named_stop and f"stop {pupil.named_stop}")
    return ", ".join(filter(None, parts)) or "no home given"


def _move(before: Pupil, now: Pupil) -> str:
    if whereabouts(before) == whereabouts(now) and before.school != now.school:
        return f"from {before.school} to {now.school}"
    return f"from {whereabouts(before)} to {whereabouts(now)}"


def _home(pupil: Pupil) -> Hashable:
    return key_of(pupil.address) if pupil.address else pupil.position


def _id(pupil: Pupil) -> str | None:
    return None if pupil.id.startswith(UNNUMBERED) else pupil.id


def _name(pupil: Pupil) -> str:
    return " ".join(sorted(filter(None, map(bare, pupil.name.replace(",", " ").split()))))


_KEYS: tuple[Callable[[Pupil], Hashable], ...] = (
    lambda p: _id(p) and (_id(p), _name(p)),
    lambda p: (_name(p), _home(p), p.school, p.group),
    lambda p: (_name(p), _home(p)),
    _name,
    lambda p: _id(p) and (_id(p), _home(p)),
)
"""What makes two rows one child, the surest first. An id alone may be a mere running number."""


def matched(
    old: list[Pupil], new: list[Pupil], by_school: bool, numbers: Iterator[str]
) -> tuple[list[Pupil], Changes]:
    """The new pupils, with what the same old ones had, and the changes."""
    earlier: dict[int, Pupil] = {}
    unmatched = {pupil.id: pupil for pupil in old}
    for identity in _KEYS:
        waiting: dict[Hashable, deque[Pupil]] = defaultdict(deque)
        for pupil in unmatched.values():
            waiting[identity(pupil)].append(pupil)
        for row, pupil in enumerate(new if waiting else ()):
            if row not in earlier and (key := identity(pupil)) and waiting.get(key):
                earlier[row] = unmatched.pop(waiting[key].popleft().id)
    new = [
        replace(
            p, id=earlier[row].id if row in earlier and not _id(earlier[row]) else next(numbers)
        )
        if old and not _id(p)
        else p
        for row, p in enumerate(new)
    ]
    merged, moved = list(new), []
    for row, before in sorted(earlier.items()):
        now = new[row]
        at_home = not are_apart(before.position, now.position, _SAME_HOME) and (
            bool(now.position and before.position) or _home(before) == _home(now)
        )
        at_home |= not (now.position or now.address or before.address)
        if at_home and not now.position:
            merged[row] = now = replace(now, position=before.position, doubt=before.doubt)
        same_school = not by_school or before.school == now.school
        if not (at_home and same_school and bare(before.named_stop) == bare(now.named_stop)):
            moved.append((before, now))
        elif (before.door, before.walk_limit) == (now.door, now.walk_limit):
            merged[row] = replace(now, stop=before.stop, walk=before.walk)
    joined = tuple(pupil for row, pupil in enumerate(new) if row not in earlier)
    return merged, Changes(joined, tuple(unmatched.values()), tuple(moved))
