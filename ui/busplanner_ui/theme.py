"""Light, dark, or as the system has it."""

from PySide6.QtCore import QSettings
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

_Role = QPalette.ColorRole
_COLOURS = {
    _Role.Window: ("#efefef", "#2b2e33"),
    _Role.Base: ("#ffffff", "#1e2124"),
    _Role.AlternateBase: ("#f5f5f5", "#272a2e"),
    _Role.ToolTipBase: ("#ffffdc", "#3a3e44"),
    _Role.PlaceholderText: ("#707070", "#9aa0a6"),
    _Role.Highlight: ("#0b66a3", "#2a7ab8"),
    _Role.HighlightedText: ("#ffffff", "#ffffff"),
    _Role.Link: ("#0b66a3", "#7cc0f4"),
}
_INKS = (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText)


def chosen_theme() -> str:
    """`light`, `dark`, or "" for the system's."""
    name = str(QSettings().value("theme", ""))
    return name if name in ("light", "dark") else ""


def use_theme(name: str) -> None:
    """Change to a theme, and remember it. Only Qt's own style takes every colour."""
    QSettings().setValue("theme", name)
    palette, dark = QPalette(), name == "dark"
    if name:
        QApplication.setStyle("Fusion")
        palette = QPalette(QColor("#3a3e44" if dark else "#efefef"))
        for role, colours in _COLOURS.items():
            palette.setColor(role, QColor(colours[dark]))
        for role in _INKS:
            palette.setColor(role, QColor("#e8eaed" if dark else "#000000"))
            palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#8a8f94"))
    QApplication.setPalette(palette)
    if dark:
        palette.setColor(_Role.Base, QColor("#5a6068"))
        QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]
    for widget in QApplication.allWidgets():
        if sheet := widget.styleSheet():
            widget.setStyleSheet(sheet)  # A styled widget keeps its old colours until then.
