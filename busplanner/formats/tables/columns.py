"""Which column holds what: by its heading, by its values, or as the user says."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from busplanner.errors import InputError, listing
from busplanner.formats.tables.headings import meaning_of
from busplanner.formats.tables.table import Table
from busplanner.model.words import bare

Columns = dict[str, int]

_COORDINATE = re.compile(r"\d[.,]\d{3}|^-?\d+[.,]\d+$")


class Role(NamedTuple):
    """Something that a column may hold.

    `headings` lists sets of notions, the likeliest first, like `stop+id id`. One that ends in `*`
    also takes a heading with further, unknown words. One that ends in `?`, and any taken by `*`,
    counts only if the column's values `fit`. Two equal headings are an error if the role is
    `vital`.
    """

    caption: str
    headings: str
    fit: Callable[[list[str]], bool] = bool
    vital: bool = False


Roles = Mapping[str, Role]


def known_headings(roles: Roles, cells: list[str]) -> float:
    """How much a row looks like a header: the roles that its cells name."""
    if len(cells) > 400 or any(_COORDINATE.search(cell) for cell in cells):
        return 0
    score = 0.0
    for role in roles.values():
        loose = [rank[0] for cell in cells for rank, _ in _ranks(role.headings, cell)]
        score += 0 if not loose else 0.4 if min(loose) else 1
    return score if sum(map(bool, cells)) > 1 else 0.5 * (score >= 1)


def find_columns(table: Table, roles: Roles, chosen: Mapping[str, str]) -> Columns:
    """The column of each role that has one. Earlier roles choose first."""
    if unknown := [f"“{name}”" for name in chosen if name not in roles]:
        raise InputError(f"A column cannot be {listing(unknown)}. Choose from {', '.join(roles)}.")
    found = {name: _named(table, text) for name, text in chosen.items() if text}
    fixed = {name: k for name, k in table.sheet.roles.items() if name in roles}
    found |= {n: k for n, k in fixed.items() if n not in chosen and k not in found.values()}
    for loose in (False, True):
        for name, role in roles.items():
            if name in found or name in chosen:
                continue
            ranked = sorted(
                (rank, column)
                for column, cell in enumerate(table.header.cells)
                for rank, checked in _ranks(role.headings, cell)
                if rank[0] == loose and column not in found.values()
                if not checked or role.fit(table.sample(column))
            )
            if ranked:
                tied = [column for rank, column in ranked if rank == ranked[0][0]]
                if role.vital:
                    _refuse_twins(table, name, tied)
                found[name] = tied[0]
    return found


def require(table: Table, columns: Columns, names: list[str], advice: str) -> None:
    """Refuse a table that lacks one of these columns."""
    if missing := [name for name in names if name not in columns]:
        which = " or ".join(f"“{name}”" for name in missing)
        fault = f"with no header: it is not known which column is {which}"
        if any(table.header.cells):
            fault = f"the header has no column {which}; it has {table.headings()}"
            fault = f"{table.header.where}: {fault}"
        raise InputError(
            f"{table.name}, {fault}. {advice} Or choose the column (--column {missing[0]}=HEADING)."
        )


@lru_cache(maxsize=65_536)
def _ranks(patterns: str, heading: str) -> list[tuple[tuple[bool, int], bool]]:
    """For each way in which a heading names a role: its rank, and whether values must fit."""
    notions, unknown, _ = meaning_of(heading)
    return [
        ((unknown > 0, place), unknown > 0 or "?" in pattern)
        for place, pattern in enumerate(patterns.split() if notions else ())
        if {*pattern.rstrip("*?").split("+")} == {*notions} and (not unknown or "*" in pattern)
    ]


def _refuse_twins(table: Table, role: str, columns: list[int]) -> None:
    if any(table.sample(column) != table.sample(columns[0]) for column in columns[1:]):
        names = " and ".join(f"“{table.heading(column)}”" for column in columns[:2])
        raise InputError(
            f"{table.name} has two columns for “{role}”: {names}. Delete one, or choose one "
            f"(--column {role}={columns[0] + 1})."
        )


def _named(table: Table, text: str) -> int:
    cells = table.header.cells
    if text.isdecimal() and 1 <= int(text) <= len(cells):
        return int(text) - 1
    if text in cells:
        return cells.index(text)
    for column, cell in enumerate(cells):
        if bare(cell) == bare(text) != "":
            return column
    raise InputError(f"{table.name} has no column “{text}”. It has {table.headings()}.")
