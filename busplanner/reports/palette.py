"""Route colours, shared by the map, the tables, the charts and paper."""

from busplanner.model.result import Result

_COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#e69f00", "#882255", "#56b4e9"),
    *("#4b3bb0", "#cc79a7", "#6b6b12", "#2b2b2b", "#f2686b", "#00616b"),
)
"""Okabe and Ito's colours for colour-blind readers first, then darker ones between them."""

_ON_DARK = {
    "#882255": "#c2407f",
    "#4b3bb0": "#9182f5",
    "#6b6b12": "#d9d95a",
    "#2b2b2b": "#e6e6e6",
    "#00616b": "#7fe0d6",
}


def route_colour(index: int, dark: bool = False) -> str:
    """The colour with this number, on a light or a dark ground. Past twelve they repeat."""
    colour = _COLOURS[index % len(_COLOURS)]
    return _ON_DARK.get(colour, colour) if dark else colour


def ink_on(colour: str) -> str:
    """Black or white, whichever reads better on this colour."""
    red, green, blue = (int(colour[k : k + 2], 16) for k in (1, 3, 5))
    return "#000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 140 else "#ffffff"


def shades(result: Result) -> list[int]:
    """For each route, the number of its colour. The trips of one vehicle share theirs."""
    if not result.parts:
        return list(range(len(result.routes)))
    numbers: dict[str, int] = {}
    return [numbers.setdefault(route.bus.name, len(numbers)) for route in result.routes]
