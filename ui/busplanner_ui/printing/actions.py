"""The window's commands that print or export the plan on show."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, QPoint, QSettings, QSizeF, Qt, Signal
from PySide6.QtGui import QAbstractTextDocumentLayout, QPainter, QPalette, QTextDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QApplication, QWidget

from busplanner.errors import InputError
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.map.still import draw_view
from busplanner_ui.map.view import MapView
from busplanner_ui.panels.chart import Chart
from busplanner_ui.printing.export import PAPERS, export, page_layout
from busplanner_ui.printing.fonts import page_font
from busplanner_ui.printing.pages import print_plan
from busplanner_ui.printing.pictures import write_picture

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
        name = (self._document.project.name or "plan") + ".pdf"
        if path := self._commands.choose_file(
            self.tr("Export the timetables"), "PDF (*.pdf)", name
        ):
            self.export_to(path)

    def export_map(self, map_: MapView) -> None:
        """Ask where to write the map as it is on show, with the caption of its step."""
        step, view = self._document.step, map_.view
        text = QTextDocument(step.caption if step else "")
        text.setDefaultFont(page_font(14))
        text.setTextWidth(view.width)
        below = text.size().height() if step else 0

        def draw(painter: QPainter) -> None:
            draw_view(painter, view, map_.picture)
            context = QAbstractTextDocumentLayout.PaintContext()
            context.palette = QPalette(Qt.GlobalColor.white)
            painter.translate(0, view.height)
            text.documentLayout().draw(painter, context)

        size = QSizeF(view.width, view.height + below).toSize()
        self._export_picture(lambda path: write_picture(path, size, draw))

    def export_panel(self, panel: QWidget) -> None:
        """Ask where to write a chart or a table as it is on show."""
        chart = panel if isinstance(panel, Chart) else panel.findChild(Chart)
        if chart:
            self._export_picture(chart.export)
        else:
            self._export_picture(
                lambda path: write_picture(path, panel.size(), lambda p: panel.render(p, QPoint()))
            )

    def _export_picture(self, write: Callable[[Path], None]) -> None:
        name = (self._document.project.name or "plan") + ".png"
        kinds = "PNG (*.png);;SVG (*.svg)"
        if path := self._commands.choose_file(self.tr("Export a picture"), kinds, name):
            with self._working():
                write(path)
                self._commands.said.emit(self.tr("Wrote {0}").format(path))

    def export_to(self, path: Path) -> None:
        """Write the plan on show to a file."""
        if shown := self._document.shown:
            with self._working():
                export(path, self._document.project, shown.result, shown.paths, self.paper)
                self._commands.said.emit(self.tr("Wrote {0}").format(path))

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
