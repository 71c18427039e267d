"""Projector mode: the map and its words fill the window, drawn large."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from busplanner_ui.map.view import MapView
from busplanner_ui.panels.plans import PlanChoice

_LARGER = 1.6


class Projector(QWidget):
    """As a widget, it is the strip that stands in for the `hidden` panels meanwhile."""

    switched = Signal(bool)

    def __init__(
        self,
        map_: MapView,
        hidden: Sequence[QWidget],
        enlarged: Sequence[QWidget],
        plans: PlanChoice,
        solve: Callable[[], None],
    ) -> None:
        super().__init__()
        self._map, self._hidden, self._enlarged, self.plans = map_, hidden, enlarged, plans
        self.is_on = False
        self.solve_button = QPushButton(self.tr("Solve (F5)"))
        self.solve_button.clicked.connect(solve)
        self.leave_button = QPushButton(self.tr("Leave projector mode (Esc)"))
        self.leave_button.clicked.connect(lambda: self.switch(False))
        plans.setMinimumContentsLength(36)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for part in (plans, self.solve_button, self.leave_button):
            row.addWidget(part)
        self.hide()

    def switch(self, on: bool) -> None:
        """Enter the mode, or leave it."""
        self.is_on = on
        self.setVisible(on)
        if on:  # Or Qt hands the focus on as if by Tab, which shows the keyboard's sight.
            self._map.take_focus(with_sight=False)
        for panel in self._hidden:
            panel.setVisible(not on)
        self._map.magnify(_LARGER if on else 1)
        size = f"* {{ font-size: {self.font().pointSizeF() * _LARGER:.0f}pt; }}"
        for part in (*self._enlarged, self.plans):
            part.setStyleSheet(size if on else "")
        self.switched.emit(on)
