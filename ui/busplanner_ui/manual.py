"""The manual in a window of its own. It needs no network."""

import re
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QFont,
    QKeySequence,
    QShortcut,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QPushButton,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)


def manual_folder() -> Path:
    """Installed, the pages are among the resources; in a checkout, at its top."""
    resources = Path(str(files("busplanner_resources")))
    return resources / "docs" if (resources / "docs").is_dir() else resources.parent.parent / "docs"


def anchor_of(heading: str) -> str:
    """The name by which a link points to a heading."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class Manual(QDialog):
    """Links to its pages open here, and those to the web in the browser."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(self.tr("Manual"))
        self.text, self._trail = QTextBrowser(openLinks=False), list[str]()
        self.text.setAccessibleName(self.tr("Manual"))
        self.text.document().setDocumentMargin(16)
        self.text.anchorClicked.connect(self._follow)
        self.back = QPushButton(self.tr("&Back"), autoDefault=False)
        self.back.clicked.connect(self._go_back)
        QShortcut(QKeySequence.StandardKey.Back, self, self.back.click)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.addButton(self.back, QDialogButtonBox.ButtonRole.ResetRole)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        layout.addWidget(buttons)
        self.resize(820, min(760, self.screen().availableSize().height() - 70))

    def turn_to(self, link: str) -> None:
        """Show a page, like `roads.md#getting-a-map`."""
        page, _, anchor = link.partition("#")
        page = page or self._trail[-1].partition("#")[0]
        self._trail.append(f"{page}#{anchor}")
        self.back.setEnabled(len(self._trail) > 1)
        self.text.setMarkdown((manual_folder() / page).read_text(encoding="utf-8"))
        block = self.text.document().begin()
        while block.isValid():
            if (form := block.blockFormat()).headingLevel():
                form.setTopMargin(16 * bool(block.position()))
                form.setBottomMargin(6)
                cursor = QTextCursor(block)
                cursor.setBlockFormat(form)
                marks = block.charFormat()
                marks.setAnchor(True)
                marks.setAnchorNames([anchor_of(block.text())])
                cursor.setBlockCharFormat(marks)
                large = QTextCharFormat()
                large.setFontWeight(QFont.Weight.Bold)
                large.setProperty(QTextFormat.Property.FontSizeAdjustment, 3 - form.headingLevel())
                cursor.movePosition(
                    QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor
                )
                cursor.mergeCharFormat(large)
            block = block.next()
        self.text.document().markContentsDirty(0, self.text.document().characterCount())
        self.text.scrollToAnchor(anchor)

    def _follow(self, url: QUrl) -> None:
        if url.isRelative():
            self.turn_to(url.toString())
        else:
            QDesktopServices.openUrl(url)

    def _go_back(self) -> None:
        self._trail.pop()
        self.turn_to(self._trail.pop())


def show_manual(parent: QWidget, link: str) -> None:
    """Open the manual beside the window, or turn the open one to a page."""
    window = parent.window()
    manual = next((each for each in window.findChildren(Manual) if each.isVisible()), None)
    manual = manual or Manual(window)
    manual.show()
    manual.turn_to(link)
    manual.activateWindow()
