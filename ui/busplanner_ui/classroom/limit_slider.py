"""A slider for the regret limit that solves a small case again as it moves."""

import math
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHBoxLayout, QSlider

from busplanner.drawing.nodes import edges_of, is_drawing
from busplanner.model.project import Project
from busplanner.model.units import format_exact
from busplanner_ui.look import plain_label
from busplanner_ui.panels.solving import SolvingPanel

_SMALL = 60
_SECONDS = 0.3
_MOST_NOTCHES = 150


class LimitSlider(SolvingPanel):
    """If it moves during a solve, the latest value is solved next."""

    def _build(self) -> None:
        document, worker = self._document, self._worker
        self._notch = 1.0
        self._waiting = False
        self.label, self.slider = plain_label(), QSlider(Qt.Orientation.Horizontal)
        self.label.setWordWrap(False)
        self.label.setMinimumWidth(self.fontMetrics().averageCharWidth() * 22)
        self.slider.setAccessibleName(self.tr("Regret limit"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.label)
        row.addWidget(self.slider, 1)
        self.slider.valueChanged.connect(self._moved)
        document.project_changed.connect(self._refresh)
        document.theory_changed.connect(self._refresh)
        worker.busy_changed.connect(self._solve_if_due)

    def _moved(self) -> None:
        self._waiting = True
        self._say(self._limit)
        self._solve_if_due()

    @property
    def _limit(self) -> float:
        return round(self.slider.value() * self._notch, 6)

    def _solve_if_due(self) -> None:
        if self._waiting and not self._worker.is_busy:
            self._waiting = False
            if effort := self._effort():
                self._commands.solve_at(self._limit, replace(effort, time_limit=_SECONDS))

    def _say(self, limit: float | None) -> None:
        text = (
            self.tr("none") if limit is None else format_exact(limit, self._document.project.timed)
        )
        plain, in_theory = self.tr("Regret limit: {0}"), self.tr("Regret limit R: {0}")
        self.label.setText((in_theory if self._document.theory else plain).format(text))

    def _refresh(self) -> None:
        project = self._document.project
        small = len(project.stops) <= _SMALL and (bool(project.stops) or is_drawing(project))
        variant = project.settings.variant
        self.setVisible(small and not (variant.needs_bus_count or variant.tours))
        if self.isHidden() or self._waiting:
            return
        limit, top = project.settings.max_regret, _enough_for_one_bus(project)
        power = 10.0 ** math.floor(math.log10(top / _MOST_NOTCHES))
        self._notch = (
            30
            if project.timed
            else next(power * k for k in (1, 5, 10) if power * k * _MOST_NOTCHES >= top)
        )
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, math.ceil(top / self._notch))
            self.slider.setValue(round(min(top if limit is None else limit, top) / self._notch))
        self._say(limit)


def _enough_for_one_bus(project: Project) -> float:
    """Roughly: it only sets the slider's range."""
    if project.timed:
        return 3600
    spots = [place.position for place in project.places if place.position]
    around = sum(math.dist(spot, spots[0]) for spot in spots)
    return 2 * sum(edge.length for edge in edges_of(project)) or around or 100
