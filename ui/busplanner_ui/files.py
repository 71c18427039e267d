"""Starting, opening, saving and recovering projects."""

import html
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QDateTime
from PySide6.QtWidgets import QMessageBox

from busplanner.errors import InputError
from busplanner.examples import EXAMPLES
from busplanner.formats.project_file import ENDING, write_project
from busplanner.inputs import EXAMPLE
from busplanner.model.project import Project
from busplanner_ui.actions import Actions
from busplanner_ui.document import Contents
from busplanner_ui.file_dialog import choose_file
from busplanner_ui.jobs import measuring, opening
from busplanner_ui.recovery import Autosave, discard, orphans
from busplanner_ui.remembered import remember
from busplanner_ui.worker import Job


class Files(Actions):
    """Whatever replaces the open project first offers to save it."""

    def new(self) -> None:
        """Start with nothing."""
        if self.may_discard():
            self._document.open(Contents(Project(schools=(), stops=())))

    def choose_project(self) -> None:
        """Ask for a project, and open it."""
        if path := choose_file(
            self._parent, self.tr("Open a project"), self.tr("Projects (*.busplan)")
        ):
            self.open(str(path))

    def open(self, source: str, network: Path | None = None) -> None:
        """Open a project, an example or a file that needs no choices, in place of the project."""
        example = source.removeprefix(EXAMPLE) if source.startswith(EXAMPLE) else None
        saved = not (example or network) and source.lower().endswith(ENDING)
        self.begin(
            lambda job, previous: opening.open_file(job, source, network, previous),
            Path(source) if saved else None,
            example,
        )

    def begin(
        self,
        work: Callable[[Job, Project | None], Contents],
        path: Path | None = None,
        example: str | None = None,
    ) -> None:
        """Replace the open project with what `work` makes, given the user's own open project."""
        if not self.may_discard():
            return
        document, previous = self._document, self._document.own_project

        def done(contents: Contents) -> None:
            document.open(contents, path, example)
            if path:
                remember(path)
            if previous and not (example or path):
                self._worker.said.emit(self.tr("This is a new project."))

        self._worker.start(lambda job: work(job, previous), done)

    def offer_recovery(self, autosave: Autosave) -> bool:
        """Ask about work that an earlier run did not save. Returns whether some is being opened."""
        button = QMessageBox.StandardButton
        for copy, name, original in orphans():
            when = QDateTime.fromSecsSinceEpoch(int(copy.stat().st_mtime)).toString(
                "yyyy-MM-dd hh:mm"
            )
            text = self.tr(
                "busplanner ended without saving “{0}”. A copy of {1} was kept. Open it?"
            )
            answers = button.Open | button.Discard | button.Ignore
            question = html.escape(text.format(name or self.tr("a project"), when))
            answer = QMessageBox.question(
                self._parent, self.tr("Recover"), f"<p>{question}</p>", answers, button.Open
            )
            if answer == button.Discard:
                discard(copy)
            elif answer == button.Open:
                self._recover(copy, original, autosave)
                return True
        return False

    def _recover(self, copy: Path, original: Path | None, autosave: Autosave) -> None:
        def done(contents: Contents) -> None:
            self._document.open(contents, original)
            self._document.mark_unsaved()
            autosave.write()
            autosave.wait()
            if autosave.copy.exists():
                discard(copy)

        self._worker.start(lambda job: opening.open_file(job, str(copy), None, None), done)

    def open_example(self, name: str = "lakeside") -> None:
        """Show an example at once, and work out its travel times behind it."""
        if self.may_discard():
            self._document.open(Contents(EXAMPLES[name].make()), example=name)
            project = self._document.project
            self._worker.start(lambda job: measuring.measured(job, project), self._document.update)

    def open_network(self, path: Path) -> None:
        """Take the times from a map or a matrix."""
        project = self._document.project
        self._worker.start(
            lambda job: opening.open_network(job, project, path), self._document.update
        )

    def save(self) -> bool:
        """Save the project, asking where if it has no file yet. Returns whether it was saved."""
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        """Ask where to save the project, and save it."""
        title, kinds = self.tr("Save the project"), self.tr("Projects (*.busplan)")
        path = choose_file(
            self._parent, title, kinds, (self._document.project.name or "plan") + ENDING
        )
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        """Save the project to this file."""
        project = self._document.project
        try:
            write_project(project, path)
        except InputError as error:
            self._worker.failed.emit(error)
            return False
        self._document.mark_saved(project, path)
        remember(path)
        self._worker.said.emit(self.tr("Saved {0}").format(path))
        return True

    def may_discard(self) -> bool:
        """Offer to save what would be lost. Returns False if the user would rather stay."""
        if not self._document.has_unsaved_work:
            return True
        button = QMessageBox.StandardButton
        answer = QMessageBox.question(
            self._parent,
            self.tr("Unsaved changes"),
            self.tr("Save the changes to the open project first?"),
            button.Save | button.Discard | button.Cancel,
            button.Save,
        )
        return self.save() if answer == button.Save else answer == button.Discard
