"""The step Goal."""

from collections.abc import Callable
from itertools import islice

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox

from busplanner.district.solving import usual_seconds
from busplanner.drawing.edits import with_ends
from busplanner.drawing.nodes import is_drawing, nodes_of
from busplanner.examples import EXAMPLES
from busplanner.model.places import Direction
from busplanner.model.tree import MOST_STOPS
from busplanner.model.variants import VARIANTS, Objective
from busplanner.planning import Effort
from busplanner.solvers.catalogue import CATALOGUE, find_algorithm, why_unfit
from busplanner.solvers.run import Run
from busplanner_ui.document import Document
from busplanner_ui.language import tr, worded
from busplanner_ui.look import for_window
from busplanner_ui.panels.fields import bell_field, duration_field, number_field
from busplanner_ui.panels.step import Choice, Step


class GoalStep(Step):
    """What to aim for, within which limits, by which bell, and with which algorithm."""

    def __init__(self, document: Document, turn: Callable[[Direction], None]) -> None:
        super().__init__(document, tr("4  Goal"))
        self.goal = Choice(self.tr("Goal"))
        self.goal.activated.connect(lambda: self.change(problem=self.goal.currentData()))
        self.form.addRow(self.goal)
        self.max_length = self.add_field(
            self.tr("Route limit"),
            duration_field(document, "max_length", "min", self.tr("none")),
            self.tr("The longest that a route may take, with its stops, such as 40 min"),
        )
        self.quota = self.add_field(
            self.tr("Quota"),
            number_field(document, "quota", self.tr("The quota"), False, self.tr("none")),
            self.tr("The profit to collect; the children, if no stop has a profit"),
        )
        self.start = self._end(self.tr("Start"), "start")
        self.end = self._end(self.tr("End"), "end")
        self.max_regret = self.add_field(
            self.tr("Regret limit"),
            duration_field(document, "max_regret", "min", self.tr("none; extra time on the bus")),
            self.tr(
                "The most regret: how much longer than by car a child may ride, such as 15 min"
            ),
        )
        self.max_ratio = self.add_field(
            self.tr("Ratio limit"),
            number_field(
                document,
                "max_ratio",
                self.tr("The ratio limit"),
                False,
                self.tr("none; ride ÷ drive by car"),
            ),
            self.tr("The most that a ride may be, as a multiple of the direct drive, such as 1.5"),
        )
        self.max_ride = self.add_field(
            self.tr("Ride limit"),
            duration_field(document, "max_ride", "min", self.tr("none")),
            self.tr("The longest that a child may ride, such as 45 min"),
        )
        self.direction = Choice(self.tr("Direction"))
        self.direction.activated.connect(lambda: turn(self.direction.currentData()))
        self.form.addRow(self.tr("Direction"), self.direction)
        self.bell = self.add_field(
            self.tr("Bell time"), bell_field(document), self.tr("When school starts, or ends")
        )
        self.theory = QCheckBox(self.tr("Show the theory"))
        self.theory.setToolTip(self.tr("The algorithms, and the thesis's names for the goals"))
        self.theory.clicked.connect(document.show_theory)
        document.theory_changed.connect(self.refresh)
        self.algorithm = Choice(self.tr("Algorithm"))
        self.algorithm.activated.connect(self._choose_algorithm)
        self.form.addRow(self.tr("Algorithm"), self.algorithm)
        self.epsilon = QDoubleSpinBox(maximum=0.95, singleStep=0.05)
        self.epsilon.setToolTip(self.tr("A larger error makes for less work"))
        self.form.addRow(self.tr("Error ε"), self.epsilon)
        self.seconds = QDoubleSpinBox(suffix=" s", minimum=0.1, maximum=86_400, decimals=1)
        self.seconds.setValue(find_algorithm("auto").seconds or 0)
        self.seconds.setToolTip(
            self.tr("More time may give a better plan. Stop keeps the best so far.")
        )
        self._wanted, self._usual_seconds = "auto", self.seconds.value()
        document.opened.connect(self._start_over)
        self.form.addRow(self.tr("Time to solve"), self.seconds)
        self.form.addRow(self.theory)

    def effort(self) -> Effort:
        """The algorithm and the time that are chosen."""
        return Effort(
            algorithm=self.algorithm.currentData(),
            time_limit=self.seconds.value(),
            steps=True,
            epsilon=None if self.epsilon.isHidden() else self.epsilon.value() or None,
        )

    def _end(self, caption: str, setting: str) -> Choice:
        def choose() -> None:
            project = self.document.project
            changed = with_ends(project, **{setting: choice.currentData() or None})
            if changed.stops is project.stops:
                self.document.edit(changed)
            else:
                self.document.reshape(changed, caption)

        choice = Choice(caption)
        choice.activated.connect(choose)
        self.form.addRow(caption, choice)
        return choice

    def _show_ends(self) -> None:
        project, school = self.document.project, self.document.school
        settings = project.settings
        for choice in (self.start, self.end):
            self.form.setRowVisible(choice, settings.variant.tours)
        if settings.variant.tours and school:
            nodes = (
                nodes_of(project).values()
                if is_drawing(project)
                else (school, *project.stops_of(school))
            )
            places = {place.id: place.label for place in islice(nodes, MOST_STOPS + 1)}
            self.start.offer(places, settings.start or school.id)
            usual = self.tr("Anywhere") if settings.variant.rooted else self.tr("Back at the start")
            self.end.offer({"": usual} | places, settings.end or "")

    def _start_over(self) -> None:
        """A lesson's algorithm stays chosen for the teacher's own drawing."""
        example = EXAMPLES.get(self.document.example or "")
        if example or not is_drawing(self.document.project):
            self._wanted = example.algorithm if example else "auto"
        if self.seconds.value() == self._usual_seconds:
            self.seconds.setValue(usual_seconds(self.document.project))
        self._usual_seconds = usual_seconds(self.document.project)

    def _choose_algorithm(self) -> None:
        """Each algorithm has its usual time, unless the user has set another."""
        usual = {entry.name: entry.seconds for entry in CATALOGUE}
        self._wanted = self.algorithm.currentData()
        if self.seconds.value() in usual.values() and (seconds := usual[self._wanted]):
            self.seconds.setValue(seconds)
        self.refresh()

    def refresh(self) -> None:
        project = self.document.project
        for field in (self.max_ratio, self.max_length, self.quota):
            if field.fault and not field.text():
                field.set_fault("")
        variant, problem = project.settings.variant, project.settings.variant.name
        for name in ("max_length", "quota"):
            self.show_field(getattr(self, name), variant.takes(name))
        for name in ("max_regret", "max_ratio", "max_ride"):
            is_set = getattr(project.settings, name) is not None
            self.show_field(
                getattr(self, name), not variant.tours or variant.needs == name or is_set
            )
        self.form.setRowVisible(
            self.direction, not variant.rooted and (project.timed or not variant.tours)
        )
        self._show_ends()
        theory = self.document.theory
        self.theory.setChecked(theory)
        self.goal.offer(
            {n: worded(v.goal) + f" ({n})" * theory for n, v in VARIANTS.items()}, problem
        )
        ways = {"am": self.tr("Morning, to school"), "pm": self.tr("Afternoon, home")}
        self.direction.offer(ways, project.settings.direction)
        self.show_field(self.bell, project.timed and not project.is_district)
        reuses = project.is_district and project.settings.reuse_buses
        self.goal.grey_out(
            {
                n
                for n, v in VARIANTS.items()
                if project.is_district
                and (v.tours or (reuses and v.objective is not Objective.BUSES))
            }
        )
        kin = (e for e in CATALOGUE if problem in e.problems or not (variant.tours or e.on_tours))
        reasons = {entry.name: why_unfit(entry, project) for entry in kin}
        entry = find_algorithm("auto" if reasons.get(self._wanted, "other") else self._wanted)
        self.form.setRowVisible(self.epsilon, entry.takes_epsilon)
        self.form.setRowVisible(self.algorithm, theory or entry.name != "auto")
        is_exact = "optimal" in entry.guarantee
        self.epsilon.setSpecialValueText(self.tr("none") if is_exact else str(Run().accuracy))
        captions = {
            name: f"{name}: {for_window(why + '.')[:-1]}" if why else name
            for name, why in reasons.items()
        }
        self.algorithm.offer(captions, entry.name)
        self.algorithm.grey_out({name for name, why in reasons.items() if why})
        self.algorithm.setToolTip(f"{worded(entry.summary)}\n{worded(entry.needs).capitalize()}.")
