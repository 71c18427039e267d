"""Every table of a plan as plain cells, for paper and for spreadsheets."""

from collections.abc import Callable, Container
from typing import NamedTuple

from busplanner.errors import InputError
from busplanner.model.findings import Finding
from busplanner.model.words import Typed, natural_key
from busplanner.reports.changes import changes
from busplanner.reports.comparison import compare
from busplanner.reports.duties import duty_rows, school_rows
from busplanner.reports.handout import Handout
from busplanner.reports.tables import Table, bus_table, children_table, timetable

Cell = str | float | None


class Listing(NamedTuple):
    """Text stays text; figures are numbers, with their unit in the heading.

    The columns in `prose` hold words of the program's, and the others only the user's.
    """

    title: str
    headings: list[str]
    rows: list[list[Cell]]
    prose: Container[int] = ()

    def worded(self, say: Callable[[str], str]) -> "Listing":
        """In another language."""
        rows = [
            [say(c) if k in self.prose and isinstance(c, str) else c for k, c in enumerate(row)]
            for row in self.rows
        ]
        return Listing(say(self.title), list(map(say, self.headings)), rows)


def of_buses(handout: Handout, table: Table) -> Table:
    """A table's rows for the chosen bus."""
    chosen = {number for number, _ in handout.routes()}
    return Table(table.columns, [row for row in table.rows if row.number in chosen])


def by_name(handout: Handout) -> Table:
    """The children in the order of their names: by family where the roster tells it."""
    table = of_buses(handout, children_table(handout.result, handout.clock))
    rows = sorted(
        table.rows,
        key=lambda r: natural_key(f"{r.pupil.surname} {r.pupil.title}" if r.pupil else "~"),
    )
    return Table(table.columns, rows)


def arrivals(handout: Handout) -> Listing:
    """What the school needs to know of each bus."""
    result, clock = handout.result, handout.clock
    rows: list[list[Cell]] = [
        [
            r.bus.name,
            r.school.title if r.school else None,
            r.bus.driver,
            "" if result.school_time is None else clock(r.school_time or result.school_time),
            r.children,
            r.wheelchairs or None,
            r.stops[0 if handout.is_morning else -1].stop.title,
        ]
        for _, r in handout.routes()
        if r.stops
    ]
    way = ("Arrives", "First stop") if handout.is_morning else ("Leaves", "Last stop")
    title = "Arrivals" if handout.is_morning else "Departures"
    return _lean(
        Listing(title, ["Bus", "School", "Driver", way[0], "Children", "Wheelchairs", way[1]], rows)
    )


def exceptions(handout: Handout) -> Listing:
    """Whatever is not the usual: broken rules, children with no bus, and special arrangements."""
    result, bus, rules = handout.result, handout.style.bus, handout.project.rules
    rows: list[list[Cell]] = [
        ["No bus" if v.kind == "unserved" else "Broken rule", v.bus, v.message]
        for v in result.violations
        if bus is None or v.bus == bus
    ]
    if result.plan.settings.variant.selects and bus is None:
        rows += (["No bus", None, Typed(stop.label)] for stop in result.unserved)
    found: list[list[Cell]] = [[_kind(f), None, f.line] for f in handout.findings if bus is None]
    rows += (row for row in found if row[0] == "No bus")
    locked = {route.bus for way, route in rules.locks if way == result.plan.settings.direction}
    titles = {stop.id: stop.title for stop in handout.project.stops}
    for _, route in handout.routes():
        name = route.bus.name
        rows += [["Locked", name, "The whole route"]] * (name in locked)
        for visit in route.stops:
            stop, title = visit.stop, Typed(visit.stop.title)
            chairs = ", ".join(p.title for p in visit.pupils if p.wheelchair) or visit.wheelchairs
            own = stop.deadline is not None or stop.max_regret is not None
            facts = [
                ("Wheelchair", visit.wheelchairs and Typed(f"{stop.title}: {chairs}")),
                (
                    "Door to door",
                    Typed(", ".join(f"{p.title}, {stop.title}" for p in visit.pupils if p.door)),
                ),
                (
                    "Shared stop",
                    visit.children < stop.children
                    and f"{stop.title}: {visit.children} of {stop.children}",
                ),
                ("No ride limit", stop.exempt and title),
                ("Own limit", own and title),
                ("Pinned", stop.id in dict(rules.pins) and title),
                *(
                    ("Together", f"{stop.title} and {titles.get(b, b)}")
                    for a, b in rules.together
                    if a == stop.id
                ),
                *(
                    ("Apart", f"{stop.title} and {titles.get(b, b)}")
                    for a, b in rules.apart
                    if a == stop.id
                ),
            ]
            rows += ([kind, name, text] for kind, text in facts if text)
    rows += (row for row in found if row[0] != "No bus")
    return Listing("Exceptions", ["What", "Bus", "Who or where"], rows, (0, 2))


def changed_families(handout: Handout) -> Listing:
    """Against the earlier plan."""
    if handout.earlier is None:
        raise InputError("There is no other plan in this direction to compare with (--against).")
    twelve, bus = handout.style.twelve_hour, handout.style.bus
    rows: list[list[Cell]] = [
        [c.who, c.what, c.before and c.before.words(twelve), c.after and c.after.words(twelve)]
        for c in changes(handout.earlier.plan, handout.result, handout.project.pupils)
        if bus is None or bus in (c.before and c.before.bus, c.after and c.after.bus)
    ]
    return Listing(
        "Changes",
        ["Who", "Changes", Typed(handout.earlier.plan.name), Typed(handout.result.plan.name)],
        rows,
        range(4),
    )


def comparison(handout: Handout) -> Listing:
    """The earlier plan beside this one."""
    results = [*filter(None, [handout.earlier]), handout.result]
    rows: list[list[Cell]] = [[line.title, *line.cells] for line in compare(results)]
    return Listing(
        "Comparison", ["", *(Typed(result.plan.name) for result in results)], rows, range(3)
    )


def _of_table(title: str, make: Callable[[Handout], Table]) -> Callable[[Handout], Listing]:
    def listing(handout: Handout) -> Listing:
        table = of_buses(handout, make(handout))
        headings = [c.title + (f" ({c.unit})" if c.unit else "") for c in table.columns]
        return Listing(
            title, headings, [[c.plain(row) for c in table.columns] for row in table.rows]
        )

    return listing


TABLES: dict[str, Callable[[Handout], Listing]] = {
    "timetable": _of_table("Timetable", lambda h: timetable(h.result, h.clock)),
    "buses": _of_table("Buses", lambda h: bus_table(h.result, h.clock)),
    "children": _of_table("Children", lambda h: children_table(h.result, h.clock)),
    "names": _of_table("By name", by_name),
    "arrivals": arrivals,
    "exceptions": exceptions,
    "changes": changed_families,
    "comparison": comparison,
    "schools": lambda h: Listing("Schools", *school_rows(h.result, h.clock)),
    "vehicles": lambda h: Listing("Vehicles", *duty_rows(h.result, h.duties, h.clock)),
}


def available_tables(handout: Handout) -> list[str]:
    """The names of the tables that this plan has."""
    lacking = {"changes", "comparison"} if handout.earlier is None else set()
    lacking |= set() if handout.project.pupils else {"names"}
    lacking |= set() if handout.result.timed else {"changes", "arrivals"}
    lacking |= set() if handout.result.parts else {"schools"}
    lacking |= set() if handout.result.duties else {"vehicles"}
    return [name for name in TABLES if name not in lacking]


def _kind(finding: Finding) -> str:
    return "No bus" if finding.kind in ("no-stop", "left-out") else "To be checked"


def _lean(listing: Listing) -> Listing:
    """Without the columns that are empty."""
    kept = [k for k in range(len(listing.headings)) if any(row[k] for row in listing.rows)]
    rows = [[row[k] for k in kept] for row in listing.rows]
    return Listing(listing.title, [listing.headings[k] for k in kept], rows)
