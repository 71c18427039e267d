"""The built Linux bundle, unpacked elsewhere and run with none of this environment.

It needs a display and xdotool.
"""

import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

from tests.benchmarks.common import print_header, print_row, verdict


def until_shown(program, environment):
    began, window = (
        time.perf_counter(),
        subprocess.Popen([program], env=environment, start_new_session=True),
    )
    try:
        search = ["xdotool", "search", "--onlyvisible", "--name", "Lakeside"]
        while subprocess.run(search, capture_output=True, check=False).returncode:
            assert window.poll() is None
            time.sleep(0.05)
        return time.perf_counter() - began
    finally:
        os.killpg(window.pid, 9)
        window.wait()


def until_printed(program, environment, folder):
    began, endings = time.perf_counter(), ("pdf", "xlsx", "html", "svg")
    exports = (word for ending in endings for word in ("--export", f"plan.{ending}"))
    command = [program, "solve", "example:lakeside", "--time-limit", "1", *exports]
    subprocess.run(command, env=environment, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - began


def main():
    packed = max(Path("dist").glob("busplanner-*.tar.gz"), key=lambda path: path.stat().st_mtime)
    with (
        tempfile.TemporaryDirectory(prefix="École du lac ") as name,
        tarfile.open(packed) as archive,
    ):
        archive.extractall(folder := Path(name), filter="tar")
        size = sum(path.lstat().st_size for path in folder.rglob("*"))
        kept = {key: os.environ[key] for key in ("DISPLAY", "XAUTHORITY") if key in os.environ}
        environment = kept | {"HOME": name, "PATH": "", "LANG": "C.UTF-8"}
        program, shown, printed = folder / "busplanner" / "busplanner", [], []
        for _ in range(2):
            shown.append(until_shown(program, environment))
            printed.append(until_printed(program, environment, folder))
        pages = [page.extract_text() for page in PdfReader(folder / "plan.pdf").pages]
    print_header("What", "First start", "Second start")
    print_row("Until the window shows the example", *(f"{s:.1f} s" for s in shown))
    print_row("Solving it for 1 s, and exporting", *(f"{s:.1f} s" for s in printed))
    print(f"\n{size / 1e6:.0f} MB, and {packed.stat().st_size / 1e6:.0f} MB packed")
    return verdict({"the PDF has a sheet for each bus": len(pages) > 11 and "Lakeside" in pages[0]})


if __name__ == "__main__":
    sys.exit(main())
