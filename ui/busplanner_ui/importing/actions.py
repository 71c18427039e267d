"""The commands that take a file in. A list that needed any guess is previewed first."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from busplanner import inputs
from busplanner.errors import InputError
from busplanner.formats.choices import Choices, RowsAre
from busplanner.formats.kinds import Kind
from busplanner.formats.lists.reading import Reading
from busplanner.formats.source import Source, open_source, source_of
from busplanner.model.pupils import Changes
from busplanner.model.words import bare
from busplanner.pupils.changes import describe
from busplanner_ui.actions import Actions
from busplanner_ui.document import Contents, Document
from busplanner_ui.file_dialog import choose_file
from busplanner_ui.files import Files
from busplanner_ui.importing import work
from busplanner_ui.importing.dialog import ImportDialog
from busplanner_ui.jobs import opening
from busplanner_ui.language import worded
from busplanner_ui.panels.listing import ListDialog
from busplanner_ui.worker import Job, Worker

_TABLES = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods"
_POINTS = "*.geojson *.json *.shp *.kml *.kmz *.gpx *.zip"
_BENCHMARKS = "*.oplib *.tsp *.atsp *.vrp *.cri"
_MAPS = "*.pbf *.osm *.gz *.bz2"


class Importing(Actions):
    """Nothing changes until a list is accepted."""

    def __init__(self, parent: QWidget, document: Document, files: Files, worker: Worker) -> None:
        super().__init__(parent, document, worker)
        self._files = files

    def choose_stops(self) -> None:
        """Ask for stops in any format."""
        self._choose(self.tr("Open stops"), f"{_TABLES} {_POINTS} {_MAPS} *.bus {_BENCHMARKS}")

    def choose_pupils(self) -> None:
        """Ask for a roster."""
        self._choose(self.tr("Open pupils"), f"{_TABLES} {_POINTS}", "pupils")

    def choose_buses(self) -> None:
        """Ask for a list of buses."""
        self._choose(self.tr("Open buses"), _TABLES, "buses")

    def choose_network(self) -> None:
        """Ask for a map or a matrix, and take the times from it."""
        kinds = f"{_MAPS} {_TABLES} *.json *.graphml *.bus"
        self._choose(self.tr("Open a map or a matrix"), kinds, "times")

    def choose_any(self) -> None:
        """Ask for any list, and preview it even if it is plain."""
        self._choose(self.tr("Import"), f"{_TABLES} {_POINTS} {_MAPS}", ask=True)

    def paste(self) -> None:
        """Preview the cells on the clipboard."""
        text, name = QApplication.clipboard().text(), self.tr("Pasted table")

        def source(_: Job) -> Source:
            if not text.strip():
                raise InputError("There is nothing to paste. Copy the cells with their headings.")
            return source_of(text.encode(errors="replace"), name)

        self._read(source, None, None, ask=True)

    def open(
        self,
        name: str,
        network: Path | None = None,
        rows_are: RowsAre | None = None,
        ask: bool = False,
    ) -> None:
        """Open any file, or an example."""
        try:
            kind, path = inputs.kind_of_input(name), Path(name)
        except InputError as error:
            self._worker.failed.emit(error)
            return
        if rows_are == "times" and kind is not Kind.LIST:
            self._files.open_network(path)
        elif kind in (Kind.LIST, Kind.MAP):
            roads = path if kind is Kind.MAP and network is None else network
            self._read(lambda job: opening.read(job, path, open_source, path), roads, rows_are, ask)
        else:
            self._files.open(name, network)

    def drop(self, path: Path) -> None:
        """A map that is dropped on a project is its roads; anything else is opened."""
        is_map = path.name.lower().endswith(tuple(_MAPS.replace("*", "").split()))
        self.open(str(path), rows_are="times" if is_map and self._document.own_project else None)

    def _choose(
        self, title: str, kinds: str, rows_are: RowsAre | None = None, ask: bool = False
    ) -> None:
        if path := choose_file(self._parent, title, self.tr("Known formats ({0})").format(kinds)):
            self.open(str(path), rows_are=rows_are, ask=ask)

    def _read(
        self,
        opener: Callable[[Job], Source],
        network: Path | None,
        rows_are: RowsAre | None,
        ask: bool,
    ) -> None:
        document = self._document
        beside = document.own_project
        if rows_are in ("times", "buses") and document.school:
            beside = document.project

        def look(job: Job) -> tuple[Source, work.Preview]:
            source = opener(job)
            return source, work.preview(job, source, Choices(rows_are=rows_are), beside)

        def show(found: tuple[Source, work.Preview]) -> None:
            source, first = found
            has_pupils = bool(beside and beside.pupils)
            if not ask and _is_plain(first.reading) and not (has_pupils and first.reading.stops):
                adding = first.reading.rows_are != "stops" and beside is not None
                self._take(first.reading, network, adding)
                return
            dialog = ImportDialog(self._parent, source, first, beside)
            dialog.chosen.connect(lambda reading, adding: self._take(reading, network, adding))
            dialog.open()

        self._worker.start(look, show)

    def _take(self, reading: Reading, network: Path | None, adding: bool) -> None:
        document = self._document
        if adding:
            project, plan = document.project, document.plan
            self._worker.start(lambda job: work.add_to(job, reading, project, plan), self._added)
        else:
            self._files.begin(lambda job, old: work.start_project(job, reading, network, old))

    def _added(self, outcome: tuple[Contents, Changes | None]) -> None:
        contents, changes = outcome
        self._document.update(contents, self.tr("Import"))
        if changes:
            summary, *lines = map(worded, describe(changes))
            ListDialog(self._parent, self.tr("What the roster changes"), summary, lines).open()


def _is_plain(reading: Reading) -> bool:
    """Whether nothing was guessed, and nothing needs the user's eye."""
    if reading.obstacle or reading.faults:
        return False
    if reading.rows_are == "times":
        return not reading.sheets[1:]
    named = all(bare(reading.table.heading(k)) == bare(role) for role, k in reading.columns.items())
    named &= len(reading.columns) == sum(map(bool, reading.table.header.cells))
    return named and not reading.notes and bool(reading.schools and reading.stops)
