"""Build the desktop bundle into `dist/`. `python3 packaging/launch.py bundle` runs this."""

import platform
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

HERE = Path(__file__).resolve().parent
WORK, DIST = HERE.parent / "build", HERE.parent / "dist"
ICON = HERE.parent / "resources" / "busplanner_resources" / "icon.svg"


def draw_icons() -> None:
    """The icon in the forms that Windows and macOS take."""
    image = QImage(1024, 1024, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    image.save(str(WORK / "icon.png"))
    for ending in ("ico", "icns"):
        Image.open(WORK / "icon.png").save(WORK / f"icon.{ending}")


def main() -> None:
    """Build the folder, add what stands beside the program, and pack it."""
    WORK.mkdir(exist_ok=True)
    draw_icons()
    options = ["--noconfirm", "--log-level=WARN", f"--workpath={WORK}", f"--distpath={DIST}"]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", *options, HERE / "busplanner.spec"], check=True
    )
    folder = DIST / "busplanner"
    shutil.copy(WORK / "THIRD-PARTY-NOTICES.txt", folder)
    if platform.system() == "Darwin":
        shutil.copy(WORK / "THIRD-PARTY-NOTICES.txt", DIST / "busplanner.app/Contents/Resources")
    elif platform.system() == "Linux":
        shutil.copytree(HERE / "linux", folder, dirs_exist_ok=True)
        shutil.copy(ICON, folder / "busplanner.svg")
        name = f"busplanner-{version('busplanner')}-linux-{platform.machine()}"
        shutil.make_archive(str(DIST / name), "gztar", DIST, folder.name)
    print(f"The bundle is in {DIST}")


if __name__ == "__main__":
    main()
