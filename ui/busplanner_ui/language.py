"""Showing the window in another language, from a file that Qt Linguist edits.

The window's own words go through `tr`. The core writes English, which scripts rely on, so its
sentences go through `worded`, which recognises them by their patterns.
"""

import os
import re
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

_SLOT = re.compile(r"\{(\d+)(?::[^}]*)?\}")
_BETWEEN_SENTENCES = re.compile(r"(\n\s*|(?<=[.?]) (?=[^a-z]))")


class Catalogue(QTranslator):
    """The translations of a `.ts` file. One that does not keep its source's slots is left out."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        pairs = (
            (message.findtext("source", ""), message.findtext("translation", ""))
            for message in ElementTree.parse(path).iter("message")
        )
        self._texts = {a: b for a, b in pairs if b and {*_SLOT.findall(a)} == {*_SLOT.findall(b)}}
        slotted = sorted(filter(_SLOT.search, self._texts), key=lambda a: -len(_SLOT.sub("", a)))
        self._patterns = [
            (re.compile("(.*?)".join(map(re.escape, _SLOT.split(source)[::2]))), source)
            for source in slotted
        ]

    def isEmpty(self) -> bool:
        return not self._texts

    def translate(self, context: str, source: str, comment: str | None = None, n: int = -1) -> str:
        return self._texts.get(source, source)

    def worded(self, text: str, is_part: bool = False) -> str:
        """A part of a sentence may be a user's name for something, so a bare name stays."""
        if text in self._texts and not (is_part and text[:1].isupper()):
            return self._texts[text]
        pieces = _BETWEEN_SENTENCES.split(text)
        for pattern, source in self._patterns:
            if len(_BETWEEN_SENTENCES.split(source)) == len(pieces) and (
                match := pattern.fullmatch(text)
            ):
                values = dict(zip(_SLOT.findall(source), match.groups(), strict=True))
                return _SLOT.sub(lambda m: self.worded(values[m[1]], True), self._texts[source])  # noqa: B023
        return "".join(map(self.worded, pieces)) if len(pieces) > 1 and text.strip() else text


_installed: list[QTranslator] = []


def install_language() -> None:
    """The file that BUSPLANNER_LANGUAGE names or else, if there is one, the system's language's."""
    while _installed:
        QCoreApplication.removeTranslator(_installed.pop())
    folder = Path(str(files("busplanner_resources") / "languages"))
    wishes = [folder / f"{name.replace('-', '_')}.ts" for name in QLocale().uiLanguages()]
    chosen = os.environ.get("BUSPLANNER_LANGUAGE")
    if path := next(filter(Path.is_file, [Path(chosen)] if chosen else wishes), None):
        of_qt = QTranslator()
        of_qt.load(
            QLocale(path.stem),
            "qtbase",
            "_",
            QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath),
        )
        _installed.extend((of_qt, Catalogue(path)))
        for translator in _installed:
            QCoreApplication.installTranslator(translator)


def tr(text: str) -> str:
    """The window's own words, where there is no `QObject` at hand."""
    return QCoreApplication.translate("busplanner", text)


def worded(text: str) -> str:
    """The core's words in the window's language."""
    catalogue = _installed[-1] if _installed else None
    return catalogue.worded(text) if isinstance(catalogue, Catalogue) else text
