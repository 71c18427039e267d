"""The base of the small dialogs: a form, a line for what is wrong with it, OK and Cancel."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QVBoxLayout, QWidget

from busplanner.errors import BusplannerError
from busplanner_ui.look import fault_label, for_window


class FormDialog(QDialog):
    """Subclasses fill `form`, and act in `apply`. If that refuses, the dialog stays open."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.form, self.complaint = QFormLayout(), fault_label()
        self.complaint.hide()
        button = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(button.Ok | button.Cancel)
        self.ok = self.buttons.button(button.Ok)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(self.form, 1)
        layout.addWidget(self.complaint)
        layout.addWidget(self.buttons)

    def showEvent(self, event: QShowEvent) -> None:
        """The keyboard starts at the first field."""
        super().showEvent(event)
        items = (self.form.itemAt(k) for k in range(self.form.count()))
        for widget in (item.widget() for item in items if item):
            if widget and widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                widget.setFocus()
                break

    def apply(self) -> None:
        """Do what the dialog is for, or raise a `BusplannerError`."""
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.apply()
        except BusplannerError as error:
            self.complaint.setText(for_window(str(error)))
            self.complaint.show()
        else:
            super().accept()
