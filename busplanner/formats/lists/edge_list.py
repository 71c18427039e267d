"""An edge list: `from,to,length`, undirected unless a column `one_way` says otherwise."""

from pathlib import Path

from busplanner.errors import InputError
from busplanner.formats.lists.reading import Reading
from busplanner.formats.tables.cells import answer_in, parse_number
from busplanner.formats.tables.delimited import write_table
from busplanner.formats.tables.sheet import Row
from busplanner.model.graph import Edge, Graph
from busplanner.model.units import format_exact


def read_edges(reading: Reading) -> None:
    """Fill in the graph, with the edges as written."""
    edges = []

    def read(row: Row, cells: dict[str, str]) -> None:
        if not (cells["from"] and cells["to"]):
            raise InputError("an edge needs both ends. Fill them in, or delete the row.")
        if (one_way := "one_way" in cells and answer_in(cells["one_way"])) is None:
            raise InputError(f"one_way is “{cells['one_way']}”. Write yes or no.")
        number = reading.table.unambiguous(cells["length"], reading.columns["length"])
        edges.append(Edge(cells["from"], cells["to"], parse_number(number, "the length"), one_way))

    reading.each_row(read)
    if not (edges or reading.faults):
        raise InputError(f"{reading.name} has a header but no edges. Add a row for each.")
    reading.network = Graph(reading.name, tuple(edges))


def write_edge_list(graph: Graph, path: Path) -> None:
    """The column `one_way` is there only if some edge is."""
    width = 3 + any(edge.one_way for edge in graph.edges)
    rows = [
        [edge.start, edge.end, format_exact(edge.length, False), "yes" if edge.one_way else "no"]
        for edge in graph.edges
    ]
    write_table(path, [row[:width] for row in [["from", "to", "length", "one_way"], *rows]])
