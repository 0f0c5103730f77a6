"""The steps that all the downloads share, in order."""

import sys
from pathlib import Path

import system_libraries

from installers import debian_files, linux, macos, windows, workshop
from installers.workshop import DIST, PYTHON, ROOT, WORK, BuildError

# Each target, with the system that builds it.
_TARGETS = {
    "linux": (linux.build, "linux"),
    "windows": (windows.build, "linux"),
    "macos": (macos.build, "darwin"),
}
LIMIT = 60_000_000
"""Bytes in a download: it may have to cross a slow connection."""


def build(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] not in (*_TARGETS, "wheel"):
        print(f"Name one target: {', '.join(_TARGETS)} or wheel.", file=sys.stderr)
        return 2
    try:
        for download in _downloads(arguments[0]):
            report(download)
    except BuildError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def report(download: Path) -> None:
    size = download.stat().st_size
    print(f"{download}  {size / 1e6:.1f} MB")
    if size > LIMIT:
        raise BuildError(f"{download.name} is larger than {LIMIT / 1e6:.0f} MB.")


def _downloads(target: str) -> list[Path]:
    make, system = _TARGETS.get(target, (None, sys.platform))
    if sys.platform != system:
        where = "a Mac" if system == "darwin" else "Debian 12"
        raise BuildError(f"The {target} build runs on {where}. See docs/development/building.md.")
    DIST.mkdir(exist_ok=True)
    workshop.make_tools()
    wheel = workshop.make_wheel()
    if make is None:
        workshop.copy(wheel, DIST / wheel.name)
        return [DIST / wheel.name]
    if system == "linux":
        system_libraries.provide(for_tests=False)
    debian_files.fetch()
    icons = workshop.fresh(WORK / "icons")
    script = Path(__file__).with_name("icons.py")
    workshop.run(PYTHON, "-P", script, ROOT / "resources/icons/hmmdesk.svg", icons)
    return make(wheel, icons)
