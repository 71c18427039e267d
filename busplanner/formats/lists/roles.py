"""The columns that each kind of list may have."""

from collections.abc import Callable
from functools import lru_cache

from busplanner.errors import InputError
from busplanner.formats.choices import RowsAre
from busplanner.formats.tables.cells import answer_in, number_in, parse_time_of_day
from busplanner.formats.tables.columns import Role, Roles
from busplanner.formats.tables.coordinates import angle_in, pair_in
from busplanner.formats.tables.headings import meaning_of
from busplanner.model.words import bare

_AT_THE_DOOR = {"corner": False, "curb": True, "curbtocurb": True, "domicilio": True}


def kind_in(text: str) -> str | None:
    """`school`, `stop` or `depot`, in any of the languages."""
    notions, unknown, _ = meaning_of(text)
    if notions == ("depot",) and not unknown:
        return "depot"
    if unknown or not notions or not {*notions} <= {"school", "stop", "bus"}:
        return None
    return "stop" if "stop" in notions else "school" if notions == ("school",) else None


@lru_cache(maxsize=256)
def door_in(text: str) -> bool | None:
    """Whether a cell asks for a pickup at home."""
    if (answer := answer_in(text)) is not None:
        return answer
    notions = {*meaning_of(text).notions}
    if notions & {"door", "pupil", "stop"}:
        return "stop" not in notions
    return _AT_THE_DOOR.get(bare(text))


def _most(reads: Callable[[str], object], share: float = 0.7) -> Callable[[list[str]], bool]:
    """A test of whether most values can be read."""

    def can(text: str) -> bool:
        try:
            return reads(text) is not None
        except InputError:
            return reads in (pair_in, angle_in)  # they raise only for a doubtful compass letter

    return lambda values: bool(values) and sum(map(can, values)) >= share * len(values)


def are_distinct(values: list[str]) -> bool:
    """Whether no value repeats."""
    return bool(values) and len(set(values)) == len(values)


are_numbers = _most(number_in)
are_pairs = _most(pair_in)
are_words = _most(lambda text: any(map(str.isalpha, text)) or None)
_START_WITH_DIGITS = _most(lambda text: text.lstrip(".,")[:1].isdigit() or None)
_ANGLES, _CLOCKS = _most(angle_in), _most(parse_time_of_day)


def _position(owner: str, subjects: list[str], star: str = "") -> dict[str, Role]:
    """The roles of a position whose headings may name any of these subjects."""

    def headings(*forms: str) -> str:
        return " ".join(f"{subject}{form}" for form in forms for subject in subjects)

    prefix, caption = (f"{owner}_", f"{owner.capitalize()}: ") if owner else ("", "")
    pairs = headings("lat+lon", "lat+lon+point", f"point{star}?", "x+y?", "x+y+point?")
    return {
        **{
            prefix + axis: Role(
                (caption + name).capitalize(),
                headings(axis + star, f"{axis}+point{star}", f"{axis}+{letter}{star}"),
                _ANGLES,
                vital=True,
            )
            for axis, name, letter in (("lat", "latitude", "y"), ("lon", "longitude", "x"))
        },
        prefix + "coordinates": Role(f"{caption}both coordinates".capitalize(), pairs, are_pairs),
    }


def _name(subject: str, *more: str) -> str:
    forms = ("name", f"{subject}+name", "nom", f"{subject}+nom", "nombre?", f"{subject}+nombre")
    return " ".join((*forms, *more, "name*", f"{subject}+name*", "nom*", "nombre*"))


_PLANE = {
    axis: Role(caption, f"{axis}* {axis}+point*", are_numbers)
    for axis, caption in (("x", "X (east)"), ("y", "Y (north)"))
}
_ADDRESS = {
    "address": Role(
        "Address", "pupil+address address stop+address address* address+mailing point?", are_words
    ),
    "street": Role("Street", "street pupil+street street+address street+house street+number"),
    "house": Role("House number", "house? house+number address+house", _START_WITH_DIGITS),
    "house_suffix": Role("House number's letter", "suffix house+suffix"),
    "address_2": Role("Address, second line", "address+second pupil+address+second"),
    "postcode": Role("Postcode", "postcode pupil+postcode address+postcode"),
    "town": Role("Town", "town pupil+town town+address postcode+town"),
}
_SCHOOL = {
    "school": Role("School", "school school+name school+nom school+nombre school+id school+code"),
    **_position("school", ["school+"]),
    "school_address": Role("School: address", "school+address"),
    "bell": Role("Morning bell", "start? start+time? school+start*? school+start+time*?", _CLOCKS),
    "afternoon_bell": Role(
        "Afternoon bell", "end? end+time? end+start? school+end*? school+end+time*?", _CLOCKS
    ),
}

STOPS: Roles = {
    **_position("", ["", "stop+", "bus+"], "*"),
    **_PLANE,
    "kind": Role("School or stop", "kind? type*? stop+type?", _most(kind_in, 1)),
    "children": Role(
        "Children",
        "pupils pupils+count pupils+number pupils+nombre pupil+count count? nombre? pupils* "
        "pupils+count* pupils+number*",
        are_numbers,
        vital=True,
    ),
    "name": Role("Name", _name("stop", "stop?", "stop+description"), are_words),
    "id": Role(
        "Id",
        "id stop+id stop+code? stop+number? code? stop? number? id* code* stop+id* bus+id?",
        are_distinct,
    ),
    **_ADDRESS,
    **_SCHOOL,
    "wheelchairs": Role(
        "Of them in wheelchairs", "wheelchair? wheelchair+pupils wheelchair+count", are_numbers
    ),
    "profit": Role("Profit", "profit"),
    "deadline": Role("Own ride limit", "deadline"),
    "max_regret": Role("Own regret limit", "regret"),
}
PUPILS: Roles = {
    **_position("", ["", "pupil+"], "*"),
    **_PLANE,
    "first_name": Role("First name", "first pupil+first first*"),
    "last_name": Role("Last name", "last pupil+last last*"),
    "name": Role(
        "Name",
        _name("pupil", "pupil?", "pupils?", "kind?", "first+last", "first+nom", "first+name")
        + " nombre+last pupils+name both both+name pupil+both",
        are_words,
    ),
    "id": Role(
        "Id",
        "pupil+id id pupil+number? pupils+id? pupils+number? pupil+code? code? number? pupils?",
        are_distinct,
    ),
    "class": Role("Class", "class pupil+class class+name class*"),
    "stop": Role("Stop", "stop+id stop stop+name stop+nom stop+nombre stop+code stop+number stop*"),
    **_position("stop", ["stop+"]),
    **_ADDRESS,
    **_SCHOOL,
    "walk": Role(
        "Walking limit",
        "walk+length*? walk*?",
        _START_WITH_DIGITS,
    ),
    "family": Role("Family", "family family+id family+number family+code"),
    "wheelchair": Role("Wheelchair", "wheelchair*?", _most(answer_in)),
    "door": Role("Door to door", "door*? door+type?", _most(door_in)),
}
BUSES: Roles = {
    "seats": Role(
        "Seats",
        "seats bus+seats seats+number seats+nombre seats+count seats+pupils pupils? seats*",
        are_numbers,
    ),
    "name": Role(
        "Name",
        "bus+id bus bus+name bus+number bus+nom bus+code id name nom number? code?",
        are_distinct,
    ),
    "wheelchairs": Role(
        "Wheelchair places", "wheelchair? wheelchair+seats* wheelchair*", are_numbers
    ),
    "driver": Role("Driver", "driver driver+name driver+nom driver+nombre"),
    "count": Role("How many", "count bus+count bus+nombre nombre?", are_numbers),
}
TIMES: Roles = {
    "from": Role("From", "from from+id from+stop from+stop+id from+name start start+id"),
    "to": Role("To", "to to+id to+stop to+stop+id to+name end end+id"),
    "time": Role("Time", "time time+count time*", vital=True),
    "length": Role("Length, on a drawn network", "length"),
    "one_way": Role("One way", "oneway"),
}
PLAN: Roles = {
    "route": Role("Route", "route route+id route+name route+number bus bus+id bus+number bus+name"),
    "stop": Role("Stop", "stop+id id stop stop+code stop+name stop+nom stop+nombre stop+number"),
    "children": STOPS["children"],
    "order": Role(
        "Order", "order stop+order order+number stop+number? number? point?", are_numbers
    ),
}
ROLES: dict[RowsAre, Roles] = {
    "stops": STOPS,
    "schools": STOPS,
    "pupils": PUPILS,
    "buses": BUSES,
    "times": TIMES,
}
