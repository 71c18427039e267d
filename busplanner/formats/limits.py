"""The largest inputs that are read. Each is checked before the work that it guards."""

from busplanner.errors import InputError

LARGEST_FILE = 512 * 2**20
LARGEST_MAP = 4096 * 2**20
LARGEST_UNPACKED = 512 * 2**20
LARGEST_PROJECT = 2048 * 2**20
MOST_ROWS = 1_100_000
"""A full spreadsheet, or the times between 1,000 stops in long form."""

MOST_PLACES = 500_000


def check_size(name: str, size: int, most: int, verb: str = "is") -> None:
    """Refuse more than so many bytes."""
    if size > most:
        raise InputError(
            f"{name} {verb} more than {most // 2**20:,} MB, the limit. Save only the part you need."
        )


def check_rows(name: str, count: int, most: int = MOST_ROWS, what: str = "rows") -> None:
    """Refuse more than so many rows."""
    if count > most:
        raise InputError(f"{name} has more than {most:,} {what}, the limit. Split it into parts.")
