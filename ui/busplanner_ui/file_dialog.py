"""Asking for a file, starting in the folder that was last used."""

import re
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from busplanner_ui.language import tr


def choose_file(
    parent: QWidget, title: str, kinds: str, suggestion: str | None = None
) -> Path | None:
    """Ask for a file to open or, given a suggested name, for one to write."""
    folder = Path(str(QSettings().value("folder", "")))
    if suggestion is None:
        kinds += ";;" + tr("All files (*)")
        name, kind = QFileDialog.getOpenFileName(parent, title, str(folder), kinds)
    else:
        target = folder / re.sub(r'[\\/:*?"<>|\s]+', " ", suggestion)
        name, kind = QFileDialog.getSaveFileName(parent, title, str(target), kinds)
    if not name:
        return None
    path = Path(name)
    QSettings().setValue("folder", str(path.parent))
    endings = re.findall(r"\*(\.\w+)", kind + kinds)
    if suggestion is None or path.suffix.lower() in endings:
        return path
    path = path.with_name(path.name + endings[0])
    question = tr("A file of that name exists. Replace it?")
    if (
        path.exists()
        and QMessageBox.question(parent, title, question) != QMessageBox.StandardButton.Yes
    ):
        return None
    return path
