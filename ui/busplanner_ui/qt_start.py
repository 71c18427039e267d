"""Finding out whether Qt can start, before it aborts the process over a missing library."""

import ctypes
import os
import sys

from busplanner.errors import InputError

_FOR_DRAWING = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_FOR_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_LINUX = sys.platform.startswith("linux")


def has_display() -> bool:
    """Whether a window has somewhere to go."""
    if not _LINUX or os.environ.get("WAYLAND_DISPLAY"):
        return True
    return not _uses_x11() or bool(os.environ.get("DISPLAY"))


def check_libraries(window: bool) -> None:
    """Name the system packages that Qt lacks for drawing or, with `window`, for a window."""
    if not _LINUX:
        return
    needed = _FOR_DRAWING | (_FOR_X11 if window and _uses_x11() else {})
    if missing := {name: package for name, package in needed.items() if not _loads(name)}:
        raise InputError(
            f"Qt needs system libraries that are not installed: {', '.join(missing)}.\n"
            f"On Debian or Ubuntu: sudo apt-get install {' '.join(missing.values())}"
        )
    if window and _uses_x11() and not _x11_answers():
        display = os.environ.get("DISPLAY")
        raise InputError(f"The display {display} does not answer. Check the variable DISPLAY.")


def start_for_drawing() -> None:
    """Start Qt far enough to draw pages and pictures. It needs no display."""
    from PySide6.QtGui import QGuiApplication

    if QGuiApplication.instance() is None:
        QGuiApplication(["busplanner", *(["-platform", "offscreen"] if _LINUX else [])])


def _uses_x11() -> bool:
    default = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    return (os.environ.get("QT_QPA_PLATFORM") or default).startswith("xcb")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _x11_answers() -> bool:
    """The connection stays open, because an X server resets when its last client leaves."""
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
