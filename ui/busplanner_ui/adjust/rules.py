"""The dialog that lists the project's rules, and adds pins and pairs of stops."""

from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QListWidget, QPushButton, QWidget

from busplanner.model.rules import Rules
from busplanner.model.words import natural_key
from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.document import Document
from busplanner_ui.language import tr
from busplanner_ui.panels.form_dialog import FormDialog
from busplanner_ui.panels.step import Choice


class RulesDialog(FormDialog):
    """A rule is put together as a sentence: a stop, a verb, and a bus or another stop."""

    def __init__(self, parent: QWidget, document: Document, adjusting: Adjusting) -> None:
        super().__init__(parent, tr("Rules"))
        project, school = document.project, document.school
        self._adjusting, self._rules = adjusting, project.rules
        self._without: list[Rules] = []
        stops = sorted(
            project.stops_of(school) if school else (), key=lambda s: natural_key(s.label)
        )
        self._stops = {stop.id: stop.label for stop in stops}
        self._labels = {stop.id: stop.label for stop in project.stops}
        running = [route.bus for route in document.shown.result.routes] if document.shown else []
        self._buses = {bus.name: bus.name for bus in project.settings.fleet.buses or running}
        self.listed = QListWidget()
        self.listed.setAccessibleName(self.tr("Rules"))
        self.stop, self.verb, self.other = (
            Choice(n) for n in (self.tr("Stop"), self.tr("Rule"), self.tr("Bus or other stop"))
        )
        self.stop.offer(self._stops, document.selection.stop or next(iter(self._stops), None))
        verbs = {
            "together": self.tr("rides with"),
            "apart": self.tr("does not ride with"),
            "pin": self.tr("stays on bus"),
        }
        self.verb.offer(verbs, "together")
        self.verb.activated.connect(self._offer_others)
        self.add_button = QPushButton(self.tr("Add"))
        self.lift_button = QPushButton(self.tr("Lift the selected rule"))
        self.add_button.clicked.connect(self._add)
        self.lift_button.clicked.connect(
            lambda: self._show(self._without[self.listed.currentRow()])
        )
        self.listed.currentRowChanged.connect(lambda row: self.lift_button.setEnabled(row >= 0))
        sentence = QHBoxLayout()
        for part, stretch in (
            (self.stop, 3),
            (self.verb, 2),
            (self.other, 3),
            (self.add_button, 0),
        ):
            sentence.addWidget(part, stretch)
        self.form.addRow(sentence)
        self.form.addRow(self.listed)
        self.form.addRow(self.lift_button)
        self.resize(760, 400)
        self._offer_others()
        self._show(self._rules)

    def _offer_others(self) -> None:
        self.other.offer(self._buses if self.verb.currentData() == "pin" else self._stops, None)

    def _add(self) -> None:
        stop, verb, other = (choice.currentData() for choice in (self.stop, self.verb, self.other))
        if verb == "pin" and stop and other:
            self._show(self._rules.with_pin(stop, other))
        elif stop and other and stop != other:
            self._show(self._rules.with_pair(stop, other, verb == "together"))
        self.other.setCurrentIndex(-1)

    def _show(self, rules: Rules) -> None:
        def label(stop: str) -> str:
            return self._labels.get(stop, stop)

        self._rules = rules
        ways = {
            "am": self.tr("The morning route of bus {0} is locked"),
            "pm": self.tr("The afternoon route of bus {0} is locked"),
        }
        lines = [
            (
                ways[k.direction].format(k.route.bus),
                replace(rules, locks=tuple(o for o in rules.locks if o != k)),
            )
            for k in rules.locks
        ]
        lines += [
            (self.tr("{0} stays on bus {1}").format(label(s), bus), rules.with_pin(s, None))
            for s, bus in rules.pins
        ]
        for pairs, words in (
            (rules.together, self.tr("{0} rides with {1}")),
            (rules.apart, self.tr("{0} does not ride with {1}")),
        ):
            lines += [
                (words.format(label(a), label(b)), rules.with_pair(a, b, None)) for a, b in pairs
            ]
        self._without = [rest for _, rest in lines]
        self.listed.clear()
        self.listed.addItems([line for line, _ in lines])
        self.lift_button.setEnabled(False)

    def apply(self) -> None:
        self._add()
        self._adjusting.set_rules(self._rules)
