"""JSON, with errors that name the place."""

import json
from typing import Any

from busplanner.errors import InputError


def parse_json(text: str, name: str) -> Any:
    """The value that a file holds."""
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: bad JSON ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} is nested too deeply, or holds too long a number.") from None
