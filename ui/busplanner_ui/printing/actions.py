"""The window's commands that print or export the plan on show."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QLocale, QPoint, QSettings, QSizeF, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QPainter, QPalette, QTextDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QApplication, QWidget

from busplanner.errors import InputError
from busplanner.model.plan import Plan
from busplanner.publishing import district_handout, handout_of
from busplanner.reports.handout import Handout, Style
from busplanner_ui.actions import Actions
from busplanner_ui.document import Document
from busplanner_ui.file_dialog import choose_file
from busplanner_ui.jobs.measuring import ATLAS
from busplanner_ui.language import worded
from busplanner_ui.map.still import draw_view
from busplanner_ui.map.view import MapView
from busplanner_ui.panels.chart import Chart
from busplanner_ui.printing.dialog import HandoutDialog
from busplanner_ui.printing.export import PAPERS, export, page_layout
from busplanner_ui.printing.fonts import load_bundled_font, page_font
from busplanner_ui.printing.pages import print_plan
from busplanner_ui.printing.pictures import write_picture
from busplanner_ui.worker import Job, Worker

_LETTER_LANDS = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


class Printing(Actions):
    """Print, preview and export. `earlier` gives the plan to compare with."""

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        worker: Worker,
        earlier: Callable[[], Plan | None],
    ) -> None:
        super().__init__(parent, document, worker)
        self._earlier = earlier

    @property
    def style(self) -> Style:
        """The usual sheets, on the paper and with the clock that the user last chose."""
        locale, settings = QLocale.system(), QSettings()
        usual = "letter" if locale.territory() in _LETTER_LANDS else "a4"
        paper, clock = str(settings.value("paper", usual)), str(settings.value("clock", ""))
        return Style(
            paper=paper if paper in PAPERS else usual, twelve_hour=clock == "12", worded=worded
        )

    def choose(self) -> None:
        """Ask what to print or export."""
        if handout := self._handout(self.style):
            dialog = HandoutDialog(self._parent, handout, self._worker)
            dialog.asked.connect(lambda style, what: self.produce(what, style, dialog))
            dialog.open()

    def produce(self, what: str, style: Style | None = None, parent: QWidget | None = None) -> None:
        """`print`, `preview`, or write a file with this ending."""
        if (handout := self._handout(style or self.style)) is None:
            return
        QSettings().setValue("paper", handout.style.paper)
        QSettings().setValue("clock", "12" if handout.style.twelve_hour else "24")
        if what in ("print", "preview"):
            self._print(handout, parent or self._parent, what == "preview")
            return
        parts = (
            handout.project.name,
            handout.result.plan.name,
            handout.style.bus,
            handout.style.table,
        )
        kinds, name = f"{what[1:].upper()} (*{what})", " ".join(filter(None, parts)) + what
        if path := choose_file(self._parent, self.tr("Export"), kinds, name):
            self._export(path, handout)

    def _export(self, path: Path, handout: Handout) -> None:
        def work(job: Job) -> None:
            def progress(share: float) -> None:
                job.cancel.check()
                job.say(f"Writing {path.name}…", share)

            progress(-1)
            export(path, handout, progress)

        load_bundled_font()
        said = self.tr("Wrote {0}").format(path)
        self._worker.start(work, lambda _: self._worker.said.emit(said), writes=True)

    def _handout(self, style: Style) -> Handout | None:
        version, shown = self._document.version, self._document.shown
        if shown and shown.result.parts:
            return district_handout(self._document.project, ATLAS, shown.result, style)
        return version and handout_of(*version, style, self._earlier())

    def _print(self, handout: Handout, parent: QWidget, preview: bool) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(page_layout(handout.style.paper))
        printer.setDocName(handout.project.name)

        def draw(device: QPrinter) -> None:
            with self._working():
                print_plan(device, handout)

        dialog = (QPrintPreviewDialog if preview else QPrintDialog)(printer, parent)
        if isinstance(dialog, QPrintPreviewDialog):
            dialog.resize(self._parent.size() * 0.92)
            dialog.paintRequested.connect(draw)
        if dialog.exec() and not preview:
            draw(printer)
        dialog.deleteLater()

    def export_map(self, map_: MapView) -> None:
        """Ask where to write the map as it is on show, with the caption of its step."""
        step, view = self._document.step, map_.view
        text = QTextDocument(worded(step.caption) if step else "")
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
        suffix = self.tr("step {0}").format(self._document.step_number + 1) if step else ""
        self._export_picture(lambda path: write_picture(path, size, draw), suffix)

    def export_panel(self, panel: QWidget) -> None:
        """Ask where to write a chart or a table as it is on show."""
        chart = panel if isinstance(panel, Chart) else panel.findChild(Chart)
        if chart:
            self._export_picture(chart.export)
        else:
            self._export_picture(
                lambda path: write_picture(path, panel.size(), lambda p: panel.render(p, QPoint()))
            )

    def _export_picture(self, write: Callable[[Path], None], suffix: str = "") -> None:
        name = f"{self._document.project.name or 'plan'} {suffix}".strip() + ".png"
        kinds = "PNG (*.png);;SVG (*.svg)"
        if path := choose_file(self._parent, self.tr("Export a picture"), kinds, name):
            with self._working():
                write(path)
                self._worker.said.emit(self.tr("Wrote {0}").format(path))

    @contextmanager
    def _working(self) -> Iterator[None]:
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            yield
        except InputError as error:
            self._worker.failed.emit(error)
        finally:
            QApplication.restoreOverrideCursor()
