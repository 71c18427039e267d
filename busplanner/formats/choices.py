"""What a user may settle about a file, in place of a guess."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from busplanner.model.network import Rounding

RowsAre = Literal["stops", "pupils", "schools", "buses", "times"]

ALL_SHEETS = "*"


@dataclass(frozen=True, slots=True, kw_only=True)
class Choices:
    """Whatever is left at its default is worked out from the file.

    `columns` maps a role, such as `lat`, to a heading, a column's number from 1, or "" for none.
    A `header_row` of 0 says that there is no header. `unit` is that of bare times or walks.
    `school` names the row that is the school, and `school_at` adds one at coordinates or an
    address. `children` is for each stop of a list that does not count them.
    """

    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    rows_are: RowsAre | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    crs: str | None = None
    swap: bool = False
    unit: str | None = None
    both_ways: bool = False
    school: str | None = None
    school_at: str | None = None
    school_name: str | None = None
    children: int | None = None
    skip_bad_rows: bool = False
    rounding: Rounding | None = None
    no_service: bool = False


GUESS = Choices()
