"""Showing the window in another language, from a file that Qt Linguist edits.

The window's own words go through `tr`. The core writes English, which scripts rely on, so its
sentences go through `worded`, which recognises them by their patterns.
"""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from importlib.resources import files
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from busplanner.model.project import Project
from busplanner.model.words import Typed

_SLOT = re.compile(r"\{(\d+)(?::[^}]*)?\}")
_SLOT_OR_BRACE = re.compile(r"\{\d+(?::[^}]*)?\}|[{}]")
_BETWEEN_SENTENCES = re.compile(r"(\n\s*|(?<=[.?]) (?=[^a-z]|$))")
_JOINTS = (
    re.compile(r"(; )"),
    re.compile(r"(: )"),
    re.compile(r"(, )"),
    re.compile(r"( \(|[).:]$)"),
    re.compile(r"^(\w+-[\w-]+ )"),
)
"""Where a sentence that no pattern fits is taken apart, in this order."""
_ENGLISH = re.compile(r"\b(?!(?:min|km)\b)[A-Za-z]{2,}")
_PATTERNS_TRIED, _LONGEST = 4, 400
_FIRST_MASK = 0xF0000


def sentences(text: str) -> list[str]:
    """A text's sentences, and in the odd places what stands between them."""
    return _BETWEEN_SENTENCES.split(text)


class Names:
    """A project's names of several words, which a pattern such as “Bus {0}” might fit."""

    def __init__(self, project: Project | None) -> None:
        self._project = project

    def within(self, text: str) -> list[str]:
        """Those that a text holds, the longest first."""
        likely = (name for word in _words(text) for name in self._by_first_word.get(word, ()))
        return sorted({name for name in likely if name in text}, key=len, reverse=True)

    @cached_property
    def _by_first_word(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for name in _names_in(self._project) if self._project else ():
            if " " in name and (words := _words(name)):
                found[words[0]].add(name)
        return found


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text)


def _names_in(project: Project) -> Iterable[str]:
    for place in (*project.places, *project.spare, *project.left_out, *project.pupils):
        yield from (place.id, place.name, place.address)
    yield from (plan.name for plan in project.plans)
    yield from (project.name, *(bus.name for bus in project.settings.fleet.buses))
    yield from getattr(project.network, "names", ())


def _keeps_slots(source: str, translation: str) -> bool:
    """With their formats, and with no other brace, so that it can be filled as its source is."""
    return {*_SLOT_OR_BRACE.findall(source)} == {*_SLOT_OR_BRACE.findall(translation)}


class _Reading(NamedTuple):
    """A translation, and how many words it leaves in English."""

    text: str
    english: int


class Catalogue(QTranslator):
    """The translations of a `.ts` file. One that does not keep its source's slots is left out."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        pairs = (
            (message.findtext("source", ""), message.findtext("translation", ""))
            for message in ElementTree.parse(path).iter("message")
        )
        self._texts = {a: b for a, b in pairs if b and _keeps_slots(a, b)}
        slotted = sorted(filter(_SLOT.search, self._texts), key=lambda a: -len(_SLOT.sub("", a)))
        self._patterns = [
            (re.compile("(.*?)".join(map(re.escape, _SLOT.split(source)[::2]))), source)
            for source in slotted
        ]
        self._read = lru_cache(20_000)(self._best_reading)
        self.names = Names(None)

    def isEmpty(self) -> bool:
        return not self._texts

    def translate(self, context: str, source: str, comment: str | None = None, n: int = -1) -> str:
        return self._texts.get(source, source)

    def worded(self, text: str) -> str:
        """The user's names in it stay as they are."""
        if isinstance(text, Typed):
            return text
        if text in self._texts:
            return self._texts[text]
        masks = {chr(_FIRST_MASK + k): name for k, name in enumerate(self.names.within(text))}
        for mask, name in masks.items():
            text = text.replace(name, mask)
        pieces = (self._read(piece, False).text for piece in sentences(text))
        return "".join(pieces).translate(str.maketrans(masks))

    def _best_reading(self, text: str, is_part: bool) -> _Reading:
        """The first that leaves no English or, failing that, the one that leaves least.

        A word with a capital, in the midst of a sentence, is taken for a name.
        """
        core, best = text.strip(), _Reading(text, len(_ENGLISH.findall(text)))
        if not best.english or (is_part and core[0].isupper() and " " not in core):
            return _Reading(text, 0)
        for reading in self._readings(core, is_part) if len(core) <= _LONGEST else ():
            if reading.english < best.english:
                best = reading._replace(text=text.replace(core, reading.text))
            if not best.english:
                break
        return best

    def _readings(self, text: str, is_part: bool) -> Iterator[_Reading]:
        yield from self._fitted(text)
        if text[0].isupper():
            for found, english in self._fitted(text[0].lower() + text[1:]):
                yield _Reading(found[0].upper() + found[1:], english)
        for joint in _JOINTS:
            if len(pieces := joint.split(text)) > 1:
                parts = [self._read(piece, is_part or k > 0) for k, piece in enumerate(pieces)]
                yield _Reading("".join(p.text for p in parts), sum(p.english for p in parts))

    def _fitted(self, text: str) -> Iterator[_Reading]:
        if text in self._texts:
            yield _Reading(self._texts[text], 0)
        matches = (
            (source, m) for pattern, source in self._patterns if (m := pattern.fullmatch(text))
        )
        for source, match in islice(matches, _PATTERNS_TRIED):
            parts = [self._read(value, True) for value in match.groups()]
            values = dict(zip(_SLOT.findall(source), parts, strict=True))
            filled = _SLOT.sub(lambda slot: values[slot[1]].text, self._texts[source])  # noqa: B023
            yield _Reading(filled, sum(part.english for part in parts))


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


def keep_names_of(project: Project) -> None:
    """Have `worded` leave this project's names alone."""
    if _installed and isinstance(catalogue := _installed[-1], Catalogue):
        catalogue.names = Names(project)
