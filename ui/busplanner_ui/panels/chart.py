"""A matplotlib figure in the window's colours, drawn only when it is looked at."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from busplanner_ui.worker import lasting_objects

if TYPE_CHECKING:
    from matplotlib.backend_bases import PickEvent
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
    from matplotlib.figure import Figure


class Chart(QWidget):
    """Subclasses say what to draw in `plot`, and what a click on a dot does in `pick`."""

    def __init__(self) -> None:
        super().__init__()
        self.canvas: FigureCanvasQTAgg | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._stale = True
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._draw)

    def plot(self, figure: "Figure") -> None:
        """Draw on an empty figure."""
        raise NotImplementedError

    def pick(self, dot: int) -> None:
        """Answer a click on the dot with this number."""

    def redraw(self, after: float = 0) -> None:
        """Draw again once the other panels have had their turn, or on next coming into view."""
        self._stale = True
        self._soon.start(40 + round(1000 * after))

    def _draw(self) -> None:
        self._stale = not self.isVisible()
        if self._stale:
            return
        import matplotlib

        canvas = self.canvas or self._add_canvas()
        ink, ground = self.palette().text().color().name(), self.palette().base().color().name()
        inked = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color")
        style: dict[Any, Any] = {
            **dict.fromkeys(inked, ink),
            **dict.fromkeys(("axes.spines.top", "axes.spines.right"), False),
            "axes.facecolor": ground,
            "font.size": 8,
        }
        with matplotlib.rc_context(style):
            canvas.figure.clear()
            canvas.figure.set_facecolor(ground)
            self.plot(canvas.figure)
            for axes in canvas.figure.axes:
                axes.tick_params(colors=ink, labelsize=8)
        self._fit_margins()
        canvas.draw_idle()

    def _add_canvas(self) -> "FigureCanvasQTAgg":
        with lasting_objects():
            from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
            from matplotlib.figure import Figure

        self.canvas = FigureCanvasQTAgg(Figure())
        self.canvas.mpl_connect("pick_event", self._picked)
        self.canvas.mpl_connect("resize_event", lambda _: self._fit_margins())
        self._layout.addWidget(self.canvas)
        return self.canvas

    def _fit_margins(self) -> None:
        """Margins in pixels. matplotlib's own layout would double the time of every drawing."""
        if self.canvas:
            width, height = max(self.width(), 300), max(self.height(), 100)
            self.canvas.figure.subplots_adjust(
                60 / width, 38 / height, 1 - 16 / width, 1 - 10 / height, wspace=150 / width
            )

    def _picked(self, event: "PickEvent") -> None:
        self.pick(int(getattr(event, "ind")[0]))  # noqa: B009 (matplotlib adds it at run time)

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._draw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.redraw()
