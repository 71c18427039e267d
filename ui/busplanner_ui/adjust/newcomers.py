"""The dialogs for a new child and a new stop."""

from PySide6.QtWidgets import QCheckBox, QLineEdit, QSpinBox, QWidget

from busplanner.adjusting import comings
from busplanner.formats.lists.schools import spot_at
from busplanner.model.places import Point, Stop
from busplanner.model.pupils import Pupil
from busplanner.model.words import natural_key
from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.document import Contents, Document
from busplanner_ui.language import tr
from busplanner_ui.map.view import MapView
from busplanner_ui.panels.form_dialog import FormDialog
from busplanner_ui.panels.step import Choice


class SpotDialog(FormDialog):
    """A form over a map. A click on the map fills in `where`, which also takes an address."""

    def __init__(self, parent: QWidget, title: str, document: Document) -> None:
        super().__init__(parent, title)
        self.project, self._picture = document.project, Document()
        self.name, self.where = QLineEdit(), QLineEdit()
        self.where.setPlaceholderText(self.tr("type the address, or click the map"))
        self.map = MapView(self._picture)
        self.map.setMinimumSize(620, 340)
        self.map.ask_for_spot(self._take_spot)
        self._picture.open(Contents(document.project, document.times, document.shown))
        self.form.addRow(self.tr("Name"), self.name)

    def spot(self) -> tuple[Point | None, str]:
        """The position or the address that is given."""
        text = self.where.text().strip()
        return spot_at(text, self.project.geographic) if text else (None, "")

    def _take_spot(self, spot: Point, _: object) -> None:
        a, b = spot[::-1] if self.project.geographic else spot
        self.where.setText(f"{a:.6f}, {b:.6f}")
        self.map.point_at(Stop(id="", name=self.name.text(), position=spot))


class ChildDialog(SpotDialog):
    """A home, or a stop, or both."""

    def __init__(self, parent: QWidget, document: Document, adjusting: Adjusting) -> None:
        super().__init__(parent, tr("Add a child"), document)
        self._adjusting, school = adjusting, document.school
        self.group, self.stop = QLineEdit(), Choice(self.tr("Stop"))
        stops = [*(self.project.stops_of(school) if school else ()), *self.project.spare]
        listed = sorted(
            (s for s in stops if s.origin != "door"), key=lambda s: natural_key(s.title)
        )
        best = {"": self.tr("The best one near the home")}
        self.stop.offer(best | {stop.site or stop.id: stop.label for stop in listed}, "")
        self.door = QCheckBox(self.tr("Is picked up at the door"))
        self.wheelchair = QCheckBox(self.tr("Needs a wheelchair place"))
        self.form.addRow(self.tr("Class"), self.group)
        self.form.addRow(self.tr("Home"), self.where)
        self.form.addRow(self.tr("Stop"), self.stop)
        for part in (self.door, self.wheelchair):
            self.form.addRow("", part)
        self.form.addRow(self.map)

    def apply(self) -> None:
        position, address = self.spot()
        pupil = Pupil(
            id="",
            name=self.name.text().strip(),
            group=self.group.text().strip(),
            position=position,
            address=address,
            named_stop=self.stop.currentData(),
            door=self.door.isChecked(),
            wheelchair=self.wheelchair.isChecked(),
        )
        self._adjusting.add_child(comings.newcomer(self.project, pupil))


class StopDialog(SpotDialog):
    """A stop whose children are counted, not named."""

    def __init__(self, parent: QWidget, document: Document, adjusting: Adjusting) -> None:
        super().__init__(parent, tr("Add a stop"), document)
        self._adjusting = adjusting
        self.count, self.wheelchairs = QSpinBox(minimum=1, maximum=9999), QSpinBox()
        self.wheelchairs.setMaximum(1)
        self.count.valueChanged.connect(self.wheelchairs.setMaximum)
        self.form.addRow(self.tr("Place"), self.where)
        self.form.addRow(self.tr("Children"), self.count)
        self.form.addRow(self.tr("Of them in wheelchairs"), self.wheelchairs)
        self.form.addRow(self.map)

    def apply(self) -> None:
        position, address = self.spot()
        stop = Stop(
            id="",
            name=self.name.text().strip() or address,
            position=position,
            address=address,
            children=self.count.value(),
            wheelchairs=self.wheelchairs.value(),
        )
        self._adjusting.add_stop(comings.with_new_stop(self.project, stop).stops[-1])
