"""The examples that `example:NAME` opens. All are invented."""

from collections.abc import Callable

from busplanner.examples.lakeside import lakeside
from busplanner.model.project import Project

EXAMPLES: dict[str, Callable[[], Project]] = {"lakeside": lakeside}
