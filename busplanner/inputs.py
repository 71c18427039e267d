"""Opening whatever is given: a list, a roster, a map, a matrix, a project or an example."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from busplanner.cancel import Cancel
from busplanner.drawing.nodes import with_everyone_riding
from busplanner.errors import InputError
from busplanner.examples import EXAMPLES
from busplanner.formats.benchmarks import read_benchmark
from busplanner.formats.bus_file import read_bus_file
from busplanner.formats.choices import GUESS, Choices, RowsAre
from busplanner.formats.graphml import read_graphml
from busplanner.formats.kinds import Kind, kind_of
from busplanner.formats.lists.interpret import interpret
from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.stop_list import UNCOUNTED
from busplanner.formats.maps.osm import read_osm
from busplanner.formats.maps.osmnx import read_osmnx
from busplanner.formats.osrm import OsrmTable, matched, read_osrm
from busplanner.formats.park import park_folder, read_park
from busplanner.formats.project_file import read_project
from busplanner.formats.source import open_source
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, Network
from busplanner.model.places import Place, School, Stop, find_place
from busplanner.model.project import Project
from busplanner.model.pupils import Changes, Walking
from busplanner.model.settings import DURATIONS
from busplanner.pupils.assignment import assigned
from busplanner.pupils.boarding import with_pupils
from busplanner.pupils.locating import located
from busplanner.pupils.roster import with_roster
from busplanner.pupils.schools import with_schools
from busplanner.travel.times import Progress

EXAMPLE = "example:"

_NOTHING = Project(schools=(), stops=())


def kind_of_input(source: str) -> Kind:
    """An example is a project, and a folder may hold a list."""
    if source.startswith(EXAMPLE):
        return Kind.PROJECT
    if Path(source).is_dir():
        return Kind.PARK if park_folder(Path(source)) else Kind.LIST
    return kind_of(Path(source))


def read_list(path: Path, choices: Choices = GUESS, rows_are: RowsAre | None = None) -> Reading:
    """Any file of rows or points, with nothing in the way."""
    choices = replace(choices, rows_are=rows_are or choices.rows_are)
    return interpret(open_source(path, choices.encoding), choices).accepted()


def open_input(source: str, choices: Choices = GUESS) -> tuple[Project, Reading | None]:
    """The project that a file or `example:NAME` stands for, and the list that it came from.

    Pupils have no stops yet; `settled` gives them some.
    """
    kind, path = kind_of_input(source), Path(source)
    if source.startswith(EXAMPLE):
        name = source.removeprefix(EXAMPLE)
        if name not in EXAMPLES:
            raise InputError(f"There is no example “{name}”. Choose from {', '.join(EXAMPLES)}.")
        return EXAMPLES[name].make(), None
    if kind is Kind.PROJECT:
        return read_project(path), None
    if kind is Kind.BUS:
        return read_bus_file(path, choices.encoding), None
    if kind is Kind.PARK:
        return read_park(path, choices.encoding), None
    if kind is Kind.BENCHMARK:
        return read_benchmark(path, choices), None
    if kind is Kind.OSRM:
        return _of_matrix(path.stem, *read_osrm(path, choices.encoding), choices), None
    if kind is Kind.OSMNX:
        raise InputError(
            f"{path.name} is a street network with no stops. Open your own stops first, and give "
            "it as their roads (--network)."
        )
    if kind is Kind.GRAPHML:
        graph, places, notes = read_graphml(path)
        project = with_everyone_riding(path.stem, graph, places)
        return replace(project, notes=(*notes, *project.notes)), None
    reading = read_list(path, choices)
    project = project_of(reading)
    return replace(project, network=read_osm(path)) if kind is Kind.MAP else project, reading


def project_of(reading: Reading) -> Project:
    """A new project of one list."""
    stem, network, schools = Path(reading.name).stem, reading.network, reading.schools
    if isinstance(network, Graph):
        project = with_everyone_riding(stem, network, [])
    elif isinstance(network, Matrix):
        project = _of_matrix(stem, [Place(id=id_) for id_ in network.ids], network, reading.choices)
    elif reading.rows_are == "stops":
        try:
            project = Project(
                schools=tuple(schools),
                stops=tuple(reading.stops),
                spare=tuple(reading.spare),
                geographic=reading.geographic,
                depot=reading.depot,
            )
        except InputError as error:
            raise InputError(f"{reading.name}: {error}", stops=error.stops) from None
    else:
        project = add_list(_NOTHING, replace(reading, notes=[]))[0]
    name = (schools[0].name if len(schools) == 1 and schools[0].name != "School" else "") or stem
    return replace(project, name=name, notes=(*reading.notes, *project.notes))


def add_list(project: Project, reading: Reading) -> tuple[Project, Changes | None]:
    """The project with a list's pupils, stops, schools, buses or times."""
    notes, changes = [*project.notes], None
    if reading.network:
        return with_network(project, network_of(reading)), None
    if reading.fleet:
        project = project.with_settings(fleet=reading.fleet)
    elif project.places and reading.geographic != project.geographic and _has_positions(reading):
        raise InputError(f"{reading.name} and the project do not both have lat and lon.")
    elif reading.rows_are == "pupils":
        first = not project.pupils
        project, changes = with_roster(project, reading.pupils, reading.schools, reading.stops)
        project = replace(project, walking=usual_walking(project)) if first else project
        notes = [note for note in notes if not note.endswith(UNCOUNTED)]
    elif reading.rows_are == "schools":
        project = with_schools(project, reading.schools)[0]
    else:
        project = _with_stops(project, [*reading.stops, *reading.spare])
    own = [note for note in reading.notes if not (project.pupils and note.endswith(UNCOUNTED))]
    kept = (
        [note for note in notes if not note.startswith(f"{reading.name}: ")] if changes else notes
    )
    return replace(project, notes=tuple(dict.fromkeys([*kept, *own]))), changes


def with_depot(project: Project, depot: Place) -> Project:
    """The project with a depot, which must be found."""
    project = located(replace(project, depot=depot))
    in_matrix = isinstance(project.network, Matrix) and depot.id in project.network.ids
    if project.depot and not (project.depot.position or in_matrix):
        raise InputError(
            f"The depot cannot be placed: {project.depot.doubt or 'an address needs a map'}."
        )
    return project


def usual_walking(project: Project) -> Walking:
    """To the nearest stop. With no stops: to few new ones, or to none if no walk is allowed for."""
    if any(stop.origin == "listed" for stop in (*project.stops, *project.spare)):
        return replace(project.walking, method="nearest")
    may_walk = any(pupil.walk_limit is not None for pupil in project.pupils)
    return replace(project.walking, method="few" if may_walk else "door")


def settled(project: Project, afresh: bool = False, cancel: Cancel | None = None) -> Project:
    """The project with its addresses found, and stops for its pupils."""
    return assigned(located(project, cancel), afresh, cancel)


def read_network(
    path: Path,
    choices: Choices = GUESS,
    places: Sequence[Place] = (),
    progress: Progress = lambda share: None,
) -> Network | OsrmTable:
    """A map, GraphML, an edge list or a matrix in any form, whichever the file holds.

    Of a large map, only the part around the `places` is read.
    """
    kind = kind_of(path)
    if kind is Kind.MAP:
        return read_osm(path, places, progress)
    if kind is Kind.OSMNX:
        return read_osmnx(path)
    if kind is Kind.GRAPHML:
        return read_graphml(path).graph
    if kind is Kind.OSRM:
        return read_osrm(path, choices.encoding)
    if kind is Kind.LIST:
        return network_of(read_list(path, choices, "times"))
    return open_input(str(path), choices)[0].network


def places_to_cover(project: Project) -> list[Place]:
    """Enough of the places, homes and depot to tell which part of a map is needed."""
    places = [*project.places, *project.spare, *project.pupils, *filter(None, [project.depot])]
    return [Place(id="", position=p.position, address=p.address) for p in places]


def network_of(reading: Reading) -> Network:
    """The matrix or the graph in a list of times."""
    assert reading.network
    if isinstance(reading.network, Matrix):
        return replace(reading.network, notes=tuple(reading.notes))
    return reading.network


def with_network(
    project: Project, network: Network | OsrmTable, order: Sequence[str] = ()
) -> Project:
    """The project on a network. Limits in seconds mean nothing in abstract units, and are reset.

    `order` lists the ids as the stop list had them.
    """
    if isinstance(network, OsrmTable):
        rank = {id_: k for k, id_ in enumerate(order)}
        places = [p for p in (*project.places, *project.spare) if not getattr(p, "site", None)]
        network = matched(network, sorted(places, key=lambda place: rank.get(place.id, 0)))
    changed = replace(project, network=network)
    if changed.timed == project.timed:
        return changed
    return changed.with_settings(**dict.fromkeys(DURATIONS))


def _has_positions(reading: Reading) -> bool:
    return any(p.position for p in (*reading.pupils, *reading.stops, *reading.schools))


def _with_stops(project: Project, stops: list[Stop]) -> Project:
    """A stop takes the place of the one with its id. Among pupils, new stops are spare."""
    old = {stop.id: stop for stop in (*project.stops, *project.spare)}
    new = [stop for stop in stops if stop.id not in old]
    known = {
        stop.id: replace(old[stop.id], name=stop.name, position=stop.position, address=stop.address)
        for stop in stops
        if stop.id in old
    }
    spare = tuple(known.get(stop.id, stop) for stop in project.spare)
    project = replace(project.with_stops(known.values()), spare=spare)
    if not project.pupils:
        school = project.settings.school if len(project.schools) > 1 else None
        return replace(project, stops=(*project.stops, *(replace(s, school=school) for s in new)))
    project = with_pupils(
        project, project.pupils, (replace(s, children=0, wheelchairs=0, school=None) for s in new)
    )
    is_first = not any(stop.origin == "listed" for stop in old.values())
    return replace(project, walking=usual_walking(project)) if is_first else project


def _of_matrix(name: str, places: list[Place], matrix: Matrix, choices: Choices) -> Project:
    """Times alone name no school and count no children."""
    called = [place for place in places if place.id.lower() == "school"]
    school = find_place(places, choices.school, "row") if choices.school else (*called, *places)[0]
    notes = [] if choices.children is not None else [f"{matrix.source}: {UNCOUNTED}"]
    if not (choices.school or called):
        notes.append(f"{matrix.source} names no school, so it is put at {school.label} (--school).")
    children = 1 if choices.children is None else choices.children
    return Project(
        name=name,
        schools=(School(id=school.id, name=school.name, position=school.position),),
        stops=tuple(
            Stop(id=place.id, name=place.name, position=place.position, children=children)
            for place in places
            if place is not school
        ),
        geographic=school.position is not None,
        network=matrix,
        notes=tuple(notes),
    )
