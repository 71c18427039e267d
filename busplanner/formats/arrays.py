"""A ZIP archive of one JSON text and plain NumPy arrays."""

import io
import math
import zipfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]


def zipped(name: str, text: bytes, arrays: Arrays) -> bytes:
    """The archive, with the text first."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr(name, text)
        for key, array in arrays.items():
            with archive.open(f"{key}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, np.ascontiguousarray(array), (1, 0), False)
    return buffer.getvalue()


def read_array(archive: zipfile.ZipFile, name: str, kind: str) -> NDArray[Any]:
    """An array of plain numbers, whose header is checked before any memory is taken."""
    member = io.BytesIO(archive.read(f"{name}.npy"))
    np.lib.format.read_magic(member)
    shape, by_column, dtype = np.lib.format.read_array_header_1_0(member)
    values = member.read()
    if dtype.str != kind or by_column or math.prod(shape) * dtype.itemsize != len(values):
        raise ValueError(f"{name} does not hold the numbers it should")
    return np.frombuffer(values, dtype).reshape(shape).copy()
