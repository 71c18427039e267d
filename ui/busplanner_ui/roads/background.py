"""The dialog that switches the tile background on."""

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from busplanner_ui.language import tr
from busplanner_ui.look import plain_label
from busplanner_ui.map.tiles import Tiles, TileSource
from busplanner_ui.panels.form_dialog import FormDialog


class BackgroundDialog(FormDialog):
    """It says what leaves the computer."""

    def __init__(self, parent: QWidget, tiles: Tiles) -> None:
        super().__init__(parent, tr("Map background"))
        self._tiles, source = tiles, tiles.source
        self.on = QCheckBox(self.tr("Show a background from the internet"))
        self.on.setChecked(source.on)
        self.address, self.credit = QLineEdit(source.address), QLineEdit(source.credit)
        self.form.addRow(self.on)
        self.form.addRow(self.tr("&Address"), self.address)
        self.form.addRow(self.tr("&Credit"), self.credit)
        text = self.tr(
            "The server learns which parts of the map you look at. No stop, name or home is sent. "
            "Planning and printing never use the background."
        )
        self.form.addRow(plain_label(text))
        self.setMinimumWidth(520)

    def apply(self) -> None:
        source = TileSource(self.on.isChecked(), self.address.text().strip(), self.credit.text())
        source.save()
        self._tiles.use(source)
