"""The window's commands that print or export the plan on show."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, QSettings, Qt, Signal
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QApplication, QWidget

from busplanner.errors import InputError
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.printing.export import PAPERS, export, page_layout
from busplanner_ui.printing.pages import print_plan

_LETTER_LANDS = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


class Printing(QObject):
    """Print, preview and export, on the paper that the user last chose."""

    failed = Signal(Exception)

    def __init__(self, parent: QWidget, document: Document, commands: Commands) -> None:
        super().__init__(parent)
        self._parent, self._document, self._commands = parent, document, commands

    @property
    def paper(self) -> str:
        """`a4` or `letter`."""
        usual = "letter" if QLocale.system().territory() in _LETTER_LANDS else "a4"
        chosen = str(QSettings().value("paper", usual))
        return chosen if chosen in PAPERS else usual

    def choose_paper(self, paper: str) -> None:
        """Use this paper from now on."""
        QSettings().setValue("paper", paper)

    def print(self) -> None:
        """Ask for a printer, and print."""
        printer = self._printer()
        dialog = QPrintDialog(printer, self._parent)
        if dialog.exec():
            self._draw(printer)
        dialog.deleteLater()

    def preview(self) -> None:
        """Show the pages as they would be printed."""
        printer = self._printer()
        dialog = QPrintPreviewDialog(printer, self._parent)
        dialog.resize(self._parent.size() * 0.92)
        dialog.paintRequested.connect(self._draw)
        dialog.exec()
        dialog.deleteLater()

    def choose_pdf(self) -> None:
        """Ask where to write the timetables."""
        self._choose(self.tr("Export the timetables"), self.tr("PDF (*.pdf)"), ".pdf")

    def choose_picture(self) -> None:
        """Ask where to write a picture of the map."""
        self._choose(self.tr("Export the map"), self.tr("Pictures (*.png)"), ".png")

    def export_to(self, path: Path) -> None:
        """Write the plan on show to a file."""
        if shown := self._document.shown:
            with self._working():
                export(path, self._document.project, shown.result, shown.paths, self.paper)
                self._commands.said.emit(self.tr("Wrote {0}").format(path))

    def _choose(self, title: str, kinds: str, ending: str) -> None:
        name = (self._document.project.name or "plan") + ending
        if path := self._commands.choose_file(title, kinds, name):
            self.export_to(path)

    def _printer(self) -> QPrinter:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(page_layout(self.paper))
        printer.setDocName(self._document.project.name)
        return printer

    def _draw(self, printer: QPrinter) -> None:
        if shown := self._document.shown:
            with self._working():
                print_plan(printer, self._document.project, shown.result, shown.paths)

    @contextmanager
    def _working(self) -> Iterator[None]:
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            yield
        except InputError as error:
            self.failed.emit(error)
        finally:
            QApplication.restoreOverrideCursor()
