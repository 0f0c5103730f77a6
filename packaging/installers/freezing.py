"""hmmdesk with a Python of its own, by PyInstaller, for Linux and macOS."""

import sys
import sysconfig
from importlib.metadata import distributions
from pathlib import Path

from installers import debian_files
from installers.contents import UNUSED_MODULES, qt_modules, trim_plugins
from installers.licences import Parts, licence_files
from installers.workshop import (
    PACKAGES,
    PACKAGING,
    PYTHON,
    WORK,
    fresh,
    pip_install,
    remove,
    run,
    say,
)

# Other modules name these, so PyInstaller would take them.
_NEVER_REACHED = ("PySide6.QtNetwork", "numpy.f2py", "numpy.testing", "pydoc", "unittest")


def freeze(wheel: Path, *options: str | Path) -> Path:
    """Returns the folder in which PyInstaller has put the program."""
    say("Freezing the program")
    remove(PACKAGES / "hmmdesk")
    pip_install("--force-reinstall", "--no-deps", wheel)
    debian_files.add_font(PACKAGES / "hmmdesk")
    # PyInstaller takes every plug-in that it finds, and each library that one of them needs.
    trim_plugins(PACKAGES / "PySide6/Qt/plugins")
    remove(PACKAGES / "PySide6/Qt/translations")
    folder = fresh(WORK / "frozen")
    script = PACKAGING / "frozen_start.py"
    run(
        *(PYTHON, "-m", "PyInstaller", script, "--name=hmmdesk", "--noupx", "--optimize=2"),
        *("--collect-submodules=hmmdesk", "--collect-data=hmmdesk"),
        *(f"--hidden-import=PySide6.{name}" for name in sorted(qt_modules())),
        *(f"--exclude-module={name}" for name in (*UNUSED_MODULES, *_NEVER_REACHED)),
        *options,
        folder=folder,
    )
    return folder / "dist"


def runtime_licences() -> Parts:
    (loader,) = distributions(name="pyinstaller", path=[str(PACKAGES)])
    return {
        f"Python {sys.version.split()[0]}": [Path(sysconfig.get_path("stdlib"), "LICENSE.txt")],
        f"PyInstaller's loader {loader.version}": licence_files(loader),
    }
