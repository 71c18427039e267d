"""The import dialog's choices, other than the columns. Only those that bear on the list show."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from busplanner.formats.choices import ALL_SHEETS
from busplanner.formats.lists.reading import Reading
from busplanner.formats.source import Source
from busplanner.model.graph import Graph
from busplanner.model.tree import MOST_STOPS
from busplanner_ui.panels.step import Choice


class ChoicesForm(QWidget):
    """`changed` gives the fields of `Choices` that the user has just set."""

    changed = Signal(dict)

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source, self._form = source, QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        self.rows_are = self._choice("rows_are", self.tr("The rows are"))
        self.sheet = self._choice("sheet", self.tr("Sheet"))
        self.encoding = self._choice("encoding", self.tr("Encoding"))
        self.header_row = self._number("header_row", self.tr("Header in row"), self.tr("none"))
        self.unit = self._choice("unit", self.tr("Walks or times in"))
        self.children_each = self._number("children", self.tr("Children per stop"))
        self.crs = self._text("crs", self.tr("Coordinate system"))
        self.school = self._choice("school", self.tr("School"))
        self.school_at = self._text("school_at", self.tr("School is at"))
        self.school_at.setToolTip(
            self.tr("Latitude and longitude, like 47.155, 9.504, or an address")
        )
        self.school_name = self._text("school_name", self.tr("School's name"))
        self.swap = self._box("swap", self.tr("Swap latitude and longitude"))
        self.both_ways = self._box("both_ways", self.tr("Each time holds for the way back too"))

    def present(self, reading: Reading, adding: bool) -> None:
        """Show the choices behind a reading."""
        choices, kind, columns = reading.choices, reading.rows_are, reading.columns
        automatic = {"": self.tr("Automatic")}
        kinds = ("stops", "pupils", "schools", "buses", "times")
        names = map(self.tr, ("Stops", "Pupils", "Schools", "Buses", "Travel times"))
        self.rows_are.offer(dict(zip(kinds, names, strict=True)), kind)
        sheets = {ALL_SHEETS: self.tr("All with one header")} | {s: s for s in reading.sheets}
        self.sheet.offer(automatic | sheets, choices.sheet or "")
        self.encoding.offer(automatic | self._encodings(), choices.encoding or "")
        units = ("seconds", "minutes", "units") if kind == "times" else ("m", "km", "miles")
        self.unit.offer(automatic | {unit: self.tr(unit) for unit in units}, choices.unit or "")
        self.header_row.setValue(reading.table.header.number * any(reading.table.header.cells))
        self.children_each.setValue(1 if choices.children is None else choices.children)
        declared = self.tr("as the file says") if reading.table.sheet.crs else ""
        self.crs.setPlaceholderText(declared or self.tr("degrees, or like EPSG:2056"))
        self.school_at.setText(choices.school_at or "")
        self.school_name.setPlaceholderText(reading.schools[0].title if reading.schools else "")
        self._offer_schools(reading)
        placed, starts = kind in ("stops", "pupils", "schools"), not adding
        times = kind == "times" and not isinstance(reading.network, Graph)
        lacks_school = not any(school.position or school.address for school in reading.schools)
        places = (*reading.pupils, *reading.stops)
        by_address = bool(places) and all(p.address and not p.position for p in places)
        has_points = placed and not by_address
        for field, visible in (
            (self.sheet, len(reading.sheets) > 1),
            (self.encoding, bool(self._source.text)),
            (self.header_row, not reading.table.sheet.roles),
            (self.unit, times or "walk" in columns),
            (self.children_each, kind == "stops" and "children" not in columns and starts),
            (self.crs, has_points),
            (self.school, kind == "stops" and starts and self.school.count() > 2),
            (self.school_at, placed and starts and (lacks_school or bool(choices.school_at))),
            (self.school_name, placed and starts and len(reading.schools) <= 1),
            (self.swap, has_points),
            (self.both_ways, times),
        ):
            self._form.setRowVisible(field, visible)

    def _offer_schools(self, reading: Reading) -> None:
        """The list's schools if it has several and counts no children, or else any of its rows."""
        if not reading.choices.school:
            marked = "kind" in reading.columns and reading.schools
            rows = [*reading.schools, *([] if marked else reading.stops[:MOST_STOPS])]
            rows = [] if marked and "children" in reading.columns else rows
            rows = [row for row in rows if row.id in reading.row_of]
            first = self.tr("Automatic") if reading.schools else self.tr("Choose a row…")
            self.school.offer({"": first} | {row.id: row.label[:70] for row in rows}, "")
        self.school.setCurrentIndex(max(self.school.findData(reading.choices.school), 0))

    def _encodings(self) -> dict[str, str]:
        scripts = {
            "cp1252": self.tr("Western"),
            "cp1250": self.tr("Central European"),
            "cp1251": self.tr("Cyrillic"),
            "cp1253": self.tr("Greek"),
            "cp1254": self.tr("Turkish"),
            "cp1255": self.tr("Hebrew"),
            "cp1256": self.tr("Arabic"),
            "cp1257": self.tr("Baltic"),
            "cp932": self.tr("Japanese"),
            "cp936": self.tr("Chinese"),
            "cp949": self.tr("Korean"),
            "cp850": self.tr("Western, DOS"),
            "mac-roman": self.tr("Western, Mac"),
        }
        return {"utf-8": "UTF-8"} | {code: f"{name} ({code})" for code, name in scripts.items()}

    def _set(self, name: str, value: Any) -> None:
        self.changed.emit({name: None if value == "" else value})

    def _choice(self, name: str, caption: str) -> Choice:
        choice = Choice(caption)
        choice.activated.connect(lambda: self._set(name, choice.currentData()))
        self._form.addRow(caption, choice)
        return choice

    def _number(self, name: str, caption: str, zero: str = "") -> QSpinBox:
        box = QSpinBox(maximum=9999)
        box.setSpecialValueText(zero)
        box.setKeyboardTracking(False)
        box.valueChanged.connect(lambda value: self._set(name, value))
        self._form.addRow(caption, box)
        return box

    def _text(self, name: str, caption: str) -> QLineEdit:
        field = QLineEdit()
        field.editingFinished.connect(lambda: self._set(name, field.text().strip()))
        self._form.addRow(caption, field)
        return field

    def _box(self, name: str, caption: str) -> QCheckBox:
        box = QCheckBox(caption)
        box.toggled.connect(lambda on: self._set(name, on))
        self._form.addRow(box)
        return box
