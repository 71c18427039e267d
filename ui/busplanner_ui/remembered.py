"""What is remembered between runs: the last projects, and what is switched on."""

from pathlib import Path

from PySide6.QtCore import QSettings

_KEPT = 8


def is_on(key: str) -> bool:
    """A saved switch. Some systems hand it back as text."""
    return str(QSettings().value(key)).lower() == "true"


def recent_projects() -> list[Path]:
    """Those that still exist, the latest first."""
    stored = QSettings().value("recent") or []
    names = [stored] if isinstance(stored, str) else stored if isinstance(stored, list) else []
    return [path for name in names if (path := Path(str(name))).is_file()]


def remember(path: Path) -> None:
    """Put a project first."""
    paths = dict.fromkeys([path.resolve(), *recent_projects()])
    QSettings().setValue("recent", [str(each) for each in paths][:_KEPT])
