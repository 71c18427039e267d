# PyInstaller's recipe for all three systems. packaging/bundle.py runs it, once the icons are drawn.
import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules, copy_metadata

HERE = Path(SPECPATH)
ROOT, WORK = HERE.parent, Path(workpath).parent
sys.path.insert(0, str(HERE))
from notices import write_notices

KERNELS = [".".join(path.relative_to(ROOT).parts) for path in (ROOT / "busplanner").rglob("kernels")]
DATA = ("busplanner_resources", "folium", "branca", "js_lib_leaflet", "xstatic.pkg.jquery")

found = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT), str(ROOT / "ui"), str(ROOT / "resources")],
    datas=[
        *(each for package in DATA for each in collect_data_files(package)),
        *copy_metadata("busplanner"),
        (str(ROOT / "docs"), "busplanner_resources/docs"),
    ],
    binaries=collect_dynamic_libs("ortools"),
    hiddenimports=[
        *collect_submodules("busplanner"),
        *collect_submodules("osmium"),
        *DATA,
        "matplotlib.backends.backend_svg",
        "ortools.linear_solver.pywraplp",
        "ortools.sat.python.cp_model",
    ],
    excludes=["tkinter", "readline", "pytest", "hypothesis", "mypy", "IPython", "playwright", "pyvrp"],
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG"]}},
    # numba's cache needs the kernels as source files.
    module_collection_mode=dict.fromkeys(KERNELS, "py"),
)
write_notices(WORK / "THIRD-PARTY-NOTICES.txt", [Path(source) for _, source, _ in found.binaries])


def program(name, console):
    icon = {"win32": "icon.ico", "darwin": "icon.icns"}.get(sys.platform)
    return EXE(
        PYZ(found.pure),
        found.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=icon and str(WORK / icon),
        argv_emulation=sys.platform == "darwin",
    )


programs = [program("busplanner", console=sys.platform == "linux")]
if sys.platform == "win32":
    programs.append(program("busplanner-cli", console=True))
folder = COLLECT(*programs, found.binaries, found.datas, name="busplanner")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="busplanner.app",
        icon=str(WORK / "icon.icns"),
        bundle_identifier="busplanner",
        version=version("busplanner"),
        info_plist={
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "busplanner project",
                    "CFBundleTypeExtensions": ["busplan"],
                    "CFBundleTypeRole": "Editor",
                    "CFBundleTypeIconFile": "icon.icns",
                }
            ],
        },
    )
