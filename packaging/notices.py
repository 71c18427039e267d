"""The licence notices of all that a bundle holds."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from importlib.metadata import Distribution, PackageNotFoundError, distribution
from pathlib import Path

_NOTICE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_COMMON = Path("/usr/share/common-licenses")
_OPENING = """busplanner is bundled with the software below, each under its own licence.

Qt and Qt for Python are used under the GNU Lesser General Public License, version 3
(https://www.gnu.org/licenses/lgpl-3.0.html). They are separate libraries in this folder, which you
may replace. Their source is at https://download.qt.io/official_releases/.
"""


def write_notices(target: Path, binaries: Sequence[Path]) -> None:
    """Python, the packages that busplanner needs, and the system's libraries among `binaries`."""
    python = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    sections = {
        f"Python {sys.version.split()[0]}": _texts([folder / "LICENSE.txt" for folder in python])
    }
    for package in (*_needed("busplanner", {"busplanner"}), distribution("pyinstaller")):
        sections[f"{package.name} {package.version}"] = _notice_of(package)
    for name in _system_packages(binaries):
        sections[f"{name} (system library)"] = _texts([Path("/usr/share/doc", name, "copyright")])
    for path in sorted(_COMMON.glob("*-[0-9]*")):
        sections[f"The text of {path.name}"] = _texts([path])
    parts = (f"{'=' * 78}\n{title}\n{'=' * 78}\n\n{text}\n" for title, text in sections.items())
    target.write_text("\n".join([_OPENING, *parts]), encoding="utf-8")


def _needed(name: str, seen: set[str]) -> Iterator[Distribution]:
    for requirement in distribution(name).requires or ():
        other = re.split(r"[^\w.-]", requirement)[0].lower().replace("_", "-")
        if other not in seen and "extra" not in requirement.partition(";")[2]:
            seen.add(other)
            try:
                yield distribution(other)
            except PackageNotFoundError:
                continue  # It is for another system.
            yield from _needed(other, seen)


def _notice_of(package: Distribution) -> str:
    fields = ("License-Expression", "License", "Classifier", "Home-page", "Project-URL")
    lines = [
        value
        for field in fields
        for value in package.metadata.get_all(field) or ()
        if field != "Classifier" or value.startswith("License")
    ]
    files = (Path(str(file.locate())) for file in package.files or () if _NOTICE.search(str(file)))
    return "\n".join([*lines, "", _texts([f for f in files if f.suffix not in (".py", ".pyc")])])


def _system_packages(binaries: Sequence[Path]) -> list[str]:
    """Only Debian's package manager is asked."""
    names = [f"*/{path.name}" for path in binaries if path.parts[1:2] in (("usr",), ("lib",))]
    if not (names and shutil.which("dpkg")):
        return []
    owners = subprocess.run(["dpkg", "-S", *names], capture_output=True, text=True, check=False)
    return sorted(
        {re.split("[:, ]", line)[0] for line in owners.stdout.splitlines()} - {"diversion"}
    )


def _texts(paths: Sequence[Path]) -> str:
    return "\n\n".join(path.read_text("utf-8", "replace") for path in paths if path.is_file())
