"""The build folder, and the tools and the wheel that every download starts from."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from string import Template

import system_libraries

PACKAGING = Path(__file__).resolve().parent.parent
ROOT = PACKAGING.parent
WORK = Path(os.environ.get("HMMDESK_BUILD") or ROOT / "build").resolve()
DIST = ROOT / "dist"
TOOLS = WORK / "tools"
PYTHON = TOOLS / "bin" / "python"
PACKAGES = TOOLS / "lib" / f"python3.{sys.version_info.minor}" / "site-packages"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
VERSION = re.findall(r'__version__ = "(.+)"', (ROOT / "hmmdesk/__init__.py").read_text("utf-8"))[0]


class BuildError(Exception):
    """Says what is missing or wrong, and what to do."""


def run(*words: str | Path, folder: Path | None = None) -> str:
    """A tool's standard output. All that it said is shown only if it fails."""
    done = subprocess.run(
        words,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=environment(),
    )
    if done.returncode:
        raise BuildError(f"{done.stdout}{done.stderr}\nThis failed: {' '.join(map(str, words))}")
    return done.stdout


def environment() -> dict[str, str]:
    """Without the variables that would put other modules than the pinned ones into a build."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    return {**kept, "LC_ALL": "C.UTF-8" if sys.platform == "linux" else "en_US.UTF-8"}


def say(step: str) -> None:
    print(f"{step} ...", file=sys.stderr, flush=True)


def require(programs: dict[str, str]) -> None:
    """Programs, each with the Debian package that holds it."""
    missing = [package for program, package in programs.items() if not shutil.which(program)]
    if missing and not system_libraries.obtain(missing, "apt-get"):
        raise BuildError("The build needs those packages.")


def fresh(folder: Path) -> Path:
    remove(folder)
    folder.mkdir(parents=True)
    return folder


def remove(*paths: Path) -> None:
    for path in paths:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def filled(template: Path, **values: object) -> str:
    return Template(template.read_text("utf-8")).substitute(version=VERSION, **values)


def size(folder: Path) -> int:
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir())


def pip_install(*words: str | Path) -> None:
    pins = PACKAGING / "constraints.txt"
    run(PYTHON, "-m", "pip", "install", "--no-compile", "--only-binary=:all:", "-c", pins, *words)


def make_tools() -> None:
    """A virtual environment with nothing in it that PyInstaller might take by mistake."""
    wanted = [*PROJECT["dependencies"], "pyinstaller", "setuptools"]
    stamp = TOOLS / "installed"
    recipe = repr((wanted, sys.version, TOOLS, (PACKAGING / "constraints.txt").read_text()))
    if not (stamp.exists() and stamp.read_text() == recipe):
        say("Installing the build's tools")
        run(sys.executable, "-m", "venv", "--clear", TOOLS)
        pip_install(*wanted)
        stamp.write_text(recipe)


def make_wheel() -> Path:
    """From a copy, because setuptools would reuse files that an earlier build left behind."""
    source = fresh(WORK / "source")
    for name in ("hmmdesk", "docs", "resources"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        copy(ROOT / name, source / name)
    run(PYTHON, "-c", "from setuptools import build_meta as b; b.build_wheel('.')", folder=source)
    return next(source.glob("*.whl"))
