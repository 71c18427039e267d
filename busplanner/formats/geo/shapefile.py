"""ESRI shapefiles: the shapes, their attributes, and the coordinate system in the `.prj`."""

import io
import warnings
from collections.abc import Mapping
from pathlib import Path

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.geo.features import feature_sheet, shaped
from busplanner.formats.tables.sheet import Sheet
from busplanner.formats.text import decode

ENDINGS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


def parts_beside(path: Path) -> dict[str, bytes]:
    """The content of each file that belongs to a shapefile, by its ending."""
    files = (file for file in path.parent.iterdir() if file.stem.lower() == path.stem.lower())
    return {
        file.suffix.lower(): read_bytes(file)
        for file in files
        if file.suffix.lower() in ENDINGS and file.stat().st_size
    }


def read_shapefile(
    parts: Mapping[str, bytes], name: str, encoding: str | None, layer: str = ""
) -> tuple[Sheet, list[str]]:
    """The places. Attributes are in the `.cpg`'s encoding, or else in the likeliest one."""
    import shapefile

    if ".shp" not in parts:
        raise InputError(f"{name} is part of a shapefile, whose .shp is missing or empty.")
    if 2 * int.from_bytes(parts[".shp"][24:28]) > len(parts[".shp"]):
        raise InputError(f"{name} is damaged or cut short. Export it again.")
    streams = {end[1:]: io.BytesIO(parts[end]) for end in (".shp", ".shx", ".dbf") if end in parts}
    try:
        with warnings.catch_warnings(action="ignore"):
            reader = shapefile.Reader(**streams, encoding="latin-1")
            shapes = [s.__geo_interface__ if s.points else None for s in reader.iterShapes()]
            count = len(reader) if ".dbf" in parts else 0
            if count not in (0, len(shapes)):
                raise ValueError("its shapes and attributes differ in number")
            records = [reader.record(k) for k in range(count)]
            rows = [None if record is None else record.as_dict() for record in records]
        texts = [v for row in rows if row for v in (*row, *row.values()) if isinstance(v, str)]
        spelled, notes = _recoded(set(texts), name, encoding or _code_page(parts))
        features = [
            shaped({spelled[k]: spelled.get(v, v) for k, v in row.items()}, shape)
            for row, shape in zip(rows or [{}] * len(shapes), shapes, strict=True)
            if row is not None
        ]
    except InputError:
        raise
    except Exception as error:  # the library passes on whatever its parsing raises
        raise InputError(f"{name} is damaged ({error!s:.80}). Export it again.") from None
    if deleted := rows.count(None):
        notes.append(f"{name}: {deleted} records are marked as deleted, and are not read.")
    crs = parts.get(".prj", b"").decode("utf-8-sig", "replace").strip() or None
    if crs is None:
        notes.append(f"{name} has no .prj to name its coordinate system; degrees are assumed.")
    sheet, more = feature_sheet(name, features, crs, layer)
    return sheet, notes + more


def _code_page(parts: Mapping[str, bytes]) -> str | None:
    text = parts.get(".cpg", b"").decode("ascii", "ignore").strip().removeprefix("ANSI ")
    if text.startswith("8859"):
        return f"iso8859-{text[4:].lstrip('-')}"
    return ("utf-8" if text == "65001" else f"cp{text}") if text.isdigit() else text or None


def _recoded(texts: set[str], name: str, encoding: str | None) -> tuple[dict[str, str], list[str]]:
    """Each text, which was read as Latin-1, in its real encoding."""
    order = sorted(texts)
    flat = ("".join(" " if c in "\0\n" else c for c in text) for text in order)
    whole, notes = decode("\n".join(flat).encode("latin-1") + b"\n", name, encoding)
    return dict(zip(order, whole.split("\n"), strict=False)), notes
