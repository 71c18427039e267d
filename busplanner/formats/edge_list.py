"""An edge list: `from,to,length`, undirected unless a column `one_way` says otherwise."""

from pathlib import Path

from busplanner.errors import InputError
from busplanner.formats.table import (
    known_headings,
    parse_number,
    read_table,
    write_table,
)
from busplanner.model.graph import Edge, Graph
from busplanner.model.units import format_exact

_SPELLINGS = {
    "from": ("from", "source"),
    "to": ("to", "target"),
    "length": ("length", "weight", "distance"),
    "one_way": ("oneway",),
}
_ANSWERS = {
    **dict.fromkeys(("yes", "true", "1"), True),
    **dict.fromkeys(("no", "false", "0", ""), False),
}


def edge_headings(cells: list[str]) -> int:
    """How many of a row's cells are headings of an edge list."""
    return known_headings(_SPELLINGS, cells)


def read_edge_list(path: Path, encoding: str | None = None) -> Graph:
    """The edges as written. One error lists all the rows that are at fault."""
    table = read_table(path, edge_headings, encoding)
    columns = table.columns(_SPELLINGS)
    if missing := [f"“{name}”" for name in ("from", "to", "length") if name not in columns]:
        raise InputError(
            f"{table.name}, row {table.header.number}: the header has no column "
            f"{' or '.join(missing)}. An edge list needs the columns from, to, length."
        )
    edges, faults = [], []
    for row in table.rows:
        start, end, length, one_way = (row.cell(columns.get(name)) for name in _SPELLINGS)
        try:
            if row.cells == table.header.cells:
                continue
            table.check_width(row)
            if not (start and end):
                raise InputError("an edge needs both ends. Fill them in, or delete the row.")
            if one_way.lower() not in _ANSWERS:
                raise InputError(f"one_way is “{one_way}”. Write yes or no.")
            number = table.unambiguous(length, columns["length"])
            edges.append(
                Edge(start, end, parse_number(number, "the length"), _ANSWERS[one_way.lower()])
            )
        except InputError as error:
            faults.append((row, str(error)))
    table.refuse(faults)
    if not edges:
        raise InputError(f"{table.name} has a header but no edges. Add a row for each.")
    return Graph(table.name, tuple(edges))


def write_edge_list(graph: Graph, path: Path) -> None:
    """The column `one_way` is there only if some edge is."""
    width = 3 + any(edge.one_way for edge in graph.edges)
    rows = [
        [edge.start, edge.end, format_exact(edge.length, False), "yes" if edge.one_way else "no"]
        for edge in graph.edges
    ]
    write_table(path, [row[:width] for row in [list(_SPELLINGS), *rows]])
