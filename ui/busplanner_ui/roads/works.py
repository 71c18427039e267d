"""Closing and slowing roads with a click."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from busplanner.model.driving import Roadworks
from busplanner.model.places import Point
from busplanner.model.project import Project
from busplanner.reports.detours import detours
from busplanner.travel.roadworks import find_stretch, with_works
from busplanner_ui.document import Contents, Document
from busplanner_ui.jobs import measuring
from busplanner_ui.language import worded
from busplanner_ui.map.view import MapView
from busplanner_ui.panels.headline import Notice
from busplanner_ui.worker import Job, Worker


class Roadworking(QObject):
    """The plan keeps its stops in order. The notice tells which routes change.

    `keep` makes the plan on show one for today's roads.
    """

    def __init__(
        self,
        document: Document,
        worker: Worker,
        map_: MapView,
        notice: Notice,
        keep: Callable[[], None],
    ) -> None:
        super().__init__(map_)
        self._document, self._worker, self._map, self._notice = document, worker, map_, notice
        self._keep = keep

    def ask(self, slowing: float | None) -> None:
        """Let the next click close a road, make it take so many times as long, or open it (1)."""
        prompts: dict[float | None, str] = {
            None: self.tr("Click the road to close."),
            1: self.tr("Click the road to open again."),
        }
        self._notice.say(prompts.get(slowing, self.tr("Click the road to slow.")), alarm=False)
        self._notice.offer(self.tr("Cancel"), self._notice.hide)
        self._map.ask_for_spot(lambda spot, _: self.put(spot, slowing))
        self._map.setFocus()

    def put(self, spot: Point, slowing: float | None) -> None:
        """Do that at a spot."""
        text = self.tr("Slowed {0}.") if slowing else self.tr("Closed {0}.")
        text = self.tr("Opened {0}.") if slowing == 1 else text
        self._change(
            lambda project: with_works(project, Roadworks(spot, slowing)),
            lambda project: text.format(find_stretch(project, spot).name),
        )

    def clear(self) -> None:
        """Open all roads again."""
        text = self.tr("All roads are open.")
        self._change(lambda project: project.with_driving(roadworks=()), lambda _: text)

    def _change(self, edit: Callable[[Project], Project], say: Callable[[Project], str]) -> None:
        document = self._document
        project, before, plan = document.project, document.shown, document.plan

        def work(job: Job) -> tuple[Contents, list[str]]:
            contents, lines = measuring.measured(job, edit(project), plan), [say(project)]
            if before and (after := contents.shown):
                lines += map(
                    worded, detours((before.result, before.paths), (after.result, after.paths))
                )
            return contents, lines

        def done(outcome: tuple[Contents, list[str]]) -> None:
            contents, lines = outcome
            document.update(contents, self.tr("Roadworks"))
            lines += [self.tr("Solve again for the best plan on these roads.")] * bool(before)
            self._notice.say(" ".join(lines), alarm=False)
            if document.version and document.version.result.out_of_date:
                self._notice.offer(self.tr("Keep these routes"), self._keep)

        self._notice.hide()
        self._worker.start(work, done)
