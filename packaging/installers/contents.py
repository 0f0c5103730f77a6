"""What the downloads keep of Qt and of Python's own library."""

import re
from collections.abc import Iterable
from pathlib import Path

from installers.workshop import ROOT, remove, run

# Patterns under Qt's plug-in folder, for all three systems.
_PLUGINS = (
    "iconengines/*qsvgicon.*",
    "imageformats/*qsvg.*",
    "platforminputcontexts/libcompose*",
    "platforminputcontexts/libibus*",
    "platforms/libqcocoa.*",
    "platforms/*qoffscreen.*",
    "platforms/libqwayland.*",
    "platforms/qwindows.*",
    "platforms/libqxcb.*",
    "platformthemes/libqxdgdesktopportal.*",
    "wayland-decoration-client/libbradient.*",
    "wayland-shell-integration/libxdg-shell.*",
)

# hmmdesk never uses the network, and hashlib has its own SHA-256, so OpenSSL stays out.
UNUSED_MODULES = (
    *("_hashlib", "_ssl", "ssl", "_tkinter", "tkinter", "turtle", "turtledemo", "idlelib"),
    *("_curses", "curses", "readline", "ensurepip", "pip", "setuptools", "pydoc_data"),
    *("test", "venv"),
)


def qt_modules() -> set[str]:
    """Those that the source names, and SVG, which the icons' plug-ins need."""
    sources = (path.read_text("utf-8") for path in (ROOT / "hmmdesk").rglob("*.py"))
    return {"QtSvg", *(name for text in sources for name in re.findall(r"PySide6\.(Qt\w+)", text))}


def trim_plugins(plugins: Path) -> None:
    wanted = {path for pattern in _PLUGINS for path in plugins.glob(pattern)}
    remove(*(path for path in plugins.glob("*/*") if path not in wanted))
    remove(*(folder for folder in plugins.iterdir() if not any(folder.iterdir())))


def drop_unlinked(users: Iterable[Path], libraries: Iterable[Path]) -> set[str]:
    """Remove the libraries that no user links to, even indirectly.

    Returns the names of those that are linked to and must come from the system.
    """
    unused: dict[str, list[Path]] = {}
    for library in libraries:
        unused.setdefault(library.name.lower(), []).append(library)
    own, outside = set(unused), set()
    waiting = list(users)
    while waiting:
        for name in linked(waiting.pop()):
            waiting += unused.pop(name.lower(), [])
            if name.lower() not in own:
                outside.add(name)
    remove(*(path for paths in unused.values() for path in paths))
    return outside


def linked(binary: Path) -> list[str]:
    return re.findall(r"(?:NEEDED|DLL Name:)\s+(\S+)", headers(binary))


def headers(binary: Path) -> str:
    return run("objdump", "--private-headers", binary)
