"""A font that is there on every computer, so that a page looks the same everywhere."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtGui import QFont, QFontDatabase

_FAMILY = "DejaVu Sans"


def page_font(pixels: int) -> QFont:
    """DejaVu Sans, which comes with matplotlib. Qt falls back on system fonts for other scripts."""
    load_bundled_font()
    font = QFont(_FAMILY)
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@cache
def load_bundled_font() -> None:
    """Make the font known to Qt."""
    matplotlib = find_spec("matplotlib")
    if matplotlib and matplotlib.origin and not QFontDatabase.hasFamily(_FAMILY):
        folder = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            QFontDatabase.addApplicationFont(str(folder / name))
