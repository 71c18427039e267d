"""ZIP archives, read in memory and within the limit on unpacked size."""

import io
import lzma
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from busplanner.errors import InputError
from busplanner.formats.limits import LARGEST_UNPACKED, check_size

MARK = b"PK\x03\x04"

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError)


class Archive:
    """`names` lists the files, without the ones that macOS adds."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        with self._explaining():
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        self.names = [n for n in self._zip.namelist() if "__MACOSX" not in n and n[-1:] != "/"]

    def ending_in(self, *endings: str) -> list[str]:
        """The files with one of these endings, in any case, those at the top first."""
        found = (name for name in self.names if f"/{name}".lower().endswith(endings))
        return sorted(found, key=lambda name: name.count("/"))

    def check(self, members: Iterable[str]) -> None:
        """Refuse these files if together they are too large."""
        size = sum(self._zip.getinfo(member).file_size for member in members)
        check_size(self.name, size, LARGEST_UNPACKED, "unpacks to")

    def read(self, member: str) -> bytes:
        """A file's content. No more is unpacked than the archive declares."""
        self.check([member])
        with self._explaining(), self._zip.open(member) as file:
            return file.read(self._zip.getinfo(member).file_size + 1)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (*_DAMAGE, ValueError, OverflowError, NotImplementedError):
            raise InputError(f"{self.name} is damaged or cut short. Save it again.") from None
        except RuntimeError:
            raise InputError(f"{self.name} has a password. Save a copy without one.") from None
