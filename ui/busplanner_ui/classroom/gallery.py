"""The gallery of examples."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QListWidget, QWidget

from busplanner.examples import EXAMPLES
from busplanner_ui.files import Files
from busplanner_ui.language import worded
from busplanner_ui.look import plain_label


class Gallery(QDialog):
    """Each example with its explanation. Accepting opens the chosen one."""

    def __init__(self, parent: QWidget, files: Files) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Examples"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.titles, self.explanation = QListWidget(), plain_label(scale=1.1)
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignTop)
        examples = list(EXAMPLES.values())
        self.titles.addItems([worded(example.title) for example in examples])
        self.titles.currentRowChanged.connect(
            lambda row: self.explanation.setText(worded(examples[row].explanation))
        )
        self.titles.setCurrentRow(list(EXAMPLES).index("anchors"))
        self.titles.itemDoubleClicked.connect(self.accept)
        button = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(button.Open | button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: files.open_example(list(EXAMPLES)[self.titles.currentRow()]))
        grid = QGridLayout(self)
        grid.addWidget(self.titles, 0, 0)
        grid.addWidget(self.explanation, 0, 1)
        grid.addWidget(buttons, 1, 0, 1, 2)
        grid.setColumnStretch(1, 1)
        self.resize(680, 420)
