"""The commands that make, rearrange and export whole networks."""

import random
from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QInputDialog, QWidget

from busplanner.drawing.generators import GENERATORS
from busplanner.drawing.layout import graph_of_matrix, laid_out, rearranged
from busplanner.drawing.nodes import blank_drawing
from busplanner.errors import InputError
from busplanner.formats.graphml import write_graphml
from busplanner.formats.lists.edge_list import write_edge_list
from busplanner.formats.lists.matrix import write_matrix
from busplanner.formats.lists.stop_list import write_stop_list
from busplanner.inputs import with_network
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix
from busplanner.model.project import Project
from busplanner.model.tree import as_matrix
from busplanner_ui.actions import Actions
from busplanner_ui.document import Contents, Document
from busplanner_ui.file_dialog import choose_file
from busplanner_ui.files import Files
from busplanner_ui.jobs import measuring
from busplanner_ui.language import worded
from busplanner_ui.worker import Job, Worker

_DRAWN_UP_TO = 300


class NetworkActions(Actions):
    """The Network menu."""

    def __init__(self, parent: QWidget, document: Document, files: Files, worker: Worker) -> None:
        super().__init__(parent, document, worker)
        self._files = files

    def new_drawing(self) -> None:
        """Start an empty drawing."""
        if self._files.may_discard():
            self._document.open(Contents(blank_drawing()))

    def generate(self, kind: str) -> None:
        """Ask for a number of stops, and make a network of a kind."""
        stops, agreed = QInputDialog.getInt(
            self._parent, worded(kind), self.tr("Stops"), 12, 1, 5000
        )
        if agreed and self._files.may_discard():
            self._document.open(Contents(GENERATORS[kind](stops, random.Random())))

    def choose_import(self) -> None:
        """Open an edge list or GraphML as a project of its own."""
        kinds = self.tr("Networks (*.graphml *.csv *.tsv *.txt)")
        if path := choose_file(self._parent, self.tr("Import a network"), kinds):
            self._files.open(str(path))

    def rearrange(self) -> None:
        """Lay the drawing out anew."""
        self._document.reshape(rearranged(self._document.project), self.tr("Lay out"), refit=True)

    def draw_matrix(self) -> None:
        """Replace a matrix by the edges that it takes, so that it can be edited."""
        project = self._document.project

        def work(job: Job) -> Project:
            matrix = _matrix_of(job, project)
            if len(matrix.ids) > _DRAWN_UP_TO:
                raise InputError(f"A matrix can be drawn with up to {_DRAWN_UP_TO} stops.")
            graph = graph_of_matrix(matrix.source, list(matrix.ids), matrix.ticks)
            return laid_out(with_network(project, graph))

        self._worker.start(
            work, lambda drawn: self._document.reshape(drawn, self.tr("Draw the matrix"))
        )

    def export_edges(self) -> None:
        """Write the edge list."""
        self._export(
            "edges.csv", lambda _, project, path: write_edge_list(_graph_of(project), path)
        )

    def export_graphml(self) -> None:
        """Write the nodes and edges as GraphML."""
        self._export("network.graphml", lambda _, p, path: write_graphml(p, _graph_of(p), path))

    def export_matrix(self) -> None:
        """Write the times between the school and its stops."""
        self._export("matrix.csv", lambda job, p, path: write_matrix(_matrix_of(job, p), path))

    def export_stops(self) -> None:
        """Write the stop list that goes with an edge list or a matrix."""
        self._export("stops.csv", lambda _, project, path: write_stop_list(project, path))

    def _export(self, name: str, write: Callable[[Job, Project, Path], None]) -> None:
        project, ending = self._document.project, Path(name).suffix
        if path := choose_file(self._parent, self.tr("Export"), f"{ending[1:]} (*{ending})", name):
            said = self.tr("Wrote {0}").format(path)
            self._worker.start(
                lambda job: write(job, project, path), lambda _: self._worker.said.emit(said)
            )


def _graph_of(project: Project) -> Graph:
    if not isinstance(project.network, Graph):
        raise InputError("This project has no edges to export.")
    return project.network


def _matrix_of(job: Job, project: Project) -> Matrix:
    times = measuring.ready(job, project, None)
    ids, name = tuple(place.id for place in times.places), getattr(project.network, "source", "")
    return Matrix(name, ids, as_matrix(times.ticks), project.timed)
