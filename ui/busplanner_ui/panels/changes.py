"""The tab Changes: the families to write to."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from busplanner import publishing
from busplanner.model.plan import Plan
from busplanner.reports.changes import Change, changes, changes_summary
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import plain_label
from busplanner_ui.panels.listing import RecordTable
from busplanner_ui.panels.step import Choice


class ChangesPanel(QWidget):
    """The plan on show against another of its direction: the one it came from, unless chosen."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._chosen = document, ("", "")
        self.against, self.summary = Choice(self.tr("The plan to compare with")), plain_label()
        self.against.setMinimumContentsLength(18)
        self.against.activated.connect(self._choose)
        self.table: RecordTable[Change] = RecordTable(self.tr("Changes"))
        top = QHBoxLayout()
        top.addWidget(plain_label(self.tr("Against")))
        top.addWidget(self.against)
        top.addWidget(self.summary, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 2, 9, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.table)
        document.project_changed.connect(self._refresh)

    @property
    def earlier(self) -> Plan | None:
        """The plan that is compared with."""
        if (version := self._document.version) is None:
            return None
        rivals = publishing.others(version.project, version.plan)
        chosen = (plan for plan in rivals if (version.plan.name, plan.name) == self._chosen)
        return next(chosen, None) or publishing.forerunner(version.project, version.plan)

    def _choose(self) -> None:
        if version := self._document.version:
            self._chosen = version.plan.name, self.against.currentData()
            self._refresh()

    def _refresh(self) -> None:
        version, earlier = self._document.version, self.earlier
        if not (self.isVisible() and version and earlier):
            return
        project, times, result = version
        self.against.offer(
            {p.name: p.name for p in publishing.others(project, result.plan)}, earlier.name
        )
        told = earlier if earlier.calls else publishing.as_told(project, times, earlier).plan
        found = changes(told, result, project.pupils)
        self.summary.setText(worded(f"{changes_summary(found)}."))
        self.table.fill(
            found,
            {
                self.tr("Who"): lambda change: worded(change.who),
                self.tr("Changes"): lambda change: worded(change.what),
                self.tr("Before"): lambda change: (
                    worded(change.before.words()) if change.before else ""
                ),
                self.tr("Now"): lambda change: worded(change.after.words()) if change.after else "",
            },
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()
