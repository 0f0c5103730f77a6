"""hmmdesk with a Python of its own, by PyInstaller, for Linux and macOS."""

import sys
import sysconfig
from importlib.metadata import distributions
from pathlib import Path

from installers import debian_files
from installers.contents import UNUSED_MODULES, qt_modules, trim_plugins
from installers.licences import Parts, licence_files
from installers.workshop import PACKAGES, PYTHON, WORK, fresh, pip_install, remove, run, say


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
    script = folder / "start.py"
    script.write_text("import sys\nfrom hmmdesk.__main__ import main\nsys.exit(main())\n")
    run(
        *(PYTHON, "-m", "PyInstaller", script, "--name=hmmdesk", "--noupx"),
        *("--collect-submodules=hmmdesk", "--collect-data=hmmdesk"),
        *(f"--hidden-import=PySide6.{name}" for name in sorted(qt_modules())),
        *(f"--exclude-module={name}" for name in (*UNUSED_MODULES, "PySide6.QtNetwork")),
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
