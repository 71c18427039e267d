"""One numbered step of the left panel: a heading over a form."""

from collections.abc import Container
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QStandardItemModel, QWheelEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from busplanner_ui.document import Document
from busplanner_ui.look import fault_label, for_window, plain_label
from busplanner_ui.panels.fields import Field


class Choice(QComboBox):
    """A list to choose from that fits a narrow panel, and lets the wheel scroll past it."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def offer(self, options: dict[str, str], current: str | None) -> None:
        """List these values under their captions, with one of them chosen."""
        if options != {self.itemData(k): self.itemText(k) for k in range(self.count())}:
            self.clear()
            for value, caption in options.items():
                self.addItem(caption, value)
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.setCurrentIndex(self.findData(current))

    def grey_out(self, values: Container[str]) -> None:
        """Leave these values in the list, but out of reach."""
        model = cast(QStandardItemModel, self.model())
        for row in range(self.count()):
            model.item(row).setEnabled(self.itemData(row) not in values)
            model.item(row).setToolTip(self.itemText(row))
        palette = self.view().palette()
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole.Text, "#808080")
        self.view().setPalette(palette)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Step(QWidget):
    """Subclasses fill `form`, and show the project in `refresh`."""

    def __init__(self, document: Document, heading: str) -> None:
        super().__init__()
        self.document = document
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 6)
        self.form.setVerticalSpacing(4)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        if heading:
            self.form.addRow(plain_label(heading, bold=True))
        document.project_changed.connect(self.refresh)

    def refresh(self) -> None:
        """Show the project as it now is."""
        raise NotImplementedError

    def add_field(self, caption: str, field: Field, tip: str, wide: bool = False) -> Field:
        """Add a field, with room beneath for what is wrong with it. A wide one has no caption."""
        complaint = fault_label()
        field.setToolTip(tip)
        field.setAccessibleName(caption)
        if wide:
            self.form.addRow(field)
        else:
            self.form.addRow(caption, field)
        self.form.addRow(complaint)
        self.form.setRowVisible(complaint, False)

        def complain() -> None:
            complaint.setText(for_window(field.fault))
            self.form.setRowVisible(complaint, bool(field.fault))

        field.checked.connect(complain)
        return field

    def show_field(self, field: Field, visible: bool) -> None:
        """Show or hide a field. A hidden one has no fault."""
        self.form.setRowVisible(field, visible)
        if field.fault and not visible:
            field.set_fault("")

    def change(self, **settings: object) -> None:
        """Change some of the project's settings."""
        self.document.edit(self.document.project.with_settings(**settings))
