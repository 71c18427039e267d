"""How the window's room is shared out, and remembering that from one run to the next."""

from PySide6.QtCore import QByteArray, QObject, QSettings, QSize, Qt
from PySide6.QtWidgets import QSplitter, QWidget


class Arrangement(QObject):
    """Four panels in three splitters. What the user has not dragged keeps its usual size."""

    def __init__(
        self, window: QWidget, left: QWidget, centre: QWidget, right: QWidget, below: QWidget
    ) -> None:
        super().__init__(window)
        self._window, self._dragged, self._splitters = window, set[str](), dict[str, QSplitter]()
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        upper = self._split("upper", across, centre, right, grows=0)
        self.main = self._split("main", down, upper, below, grows=0)
        self.whole = self._split("whole", across, left, self.main, grows=1)
        self._set_usual_sizes()
        for name, restore in (
            ("window", window.restoreGeometry),
            *((n, s.restoreState) for n, s in self._splitters.items()),
        ):
            if isinstance(state := QSettings().value(f"layout/{name}"), QByteArray) and restore(
                state
            ):
                self._dragged.add(name)

    def wish_below(self, height: int) -> None:
        """Give the lower panel this height, unless the user has given it one."""
        if "main" not in self._dragged:
            room = self.main.height() if self.main.isVisible() else self._window.height() - 50
            height = min(height, room * 36 // 100 if room > 600 else room // 4)
            self.main.setSizes([room - height, height])

    def save(self) -> None:
        """Remember the window's place and the dragged sizes."""
        QSettings().setValue("layout/window", self._window.saveGeometry())
        for name in self._dragged & self._splitters.keys():
            QSettings().setValue(f"layout/{name}", self._splitters[name].saveState())

    def reset(self) -> None:
        """Forget them."""
        self._dragged.clear()
        QSettings().remove("layout")
        self._set_usual_sizes()

    def _set_usual_sizes(self) -> None:
        room = self._window.screen().availableSize()
        self._window.resize(room.boundedTo(QSize(1500, 940)) - QSize(8, 36))
        for name, sizes in (("upper", [730, 320]), ("main", [480, 200]), ("whole", [300, 1050])):
            self._splitters[name].setSizes(sizes)

    def _split(
        self, name: str, way: Qt.Orientation, first: QWidget, second: QWidget, grows: int
    ) -> QSplitter:
        splitter = self._splitters[name] = QSplitter(way, childrenCollapsible=False)
        splitter.addWidget(first)
        splitter.addWidget(second)
        splitter.setStretchFactor(grows, 1)
        splitter.splitterMoved.connect(lambda: self._dragged.add(name))
        return splitter
