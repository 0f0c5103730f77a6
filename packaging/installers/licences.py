"""The licences of all that a download holds besides hmmdesk."""

import re
import shutil
from collections.abc import Iterable, Mapping
from importlib.metadata import Distribution, distributions
from pathlib import Path

from installers import debian_files
from installers.workshop import PACKAGING, BuildError, copy, filled

_LICENCE_FILE = re.compile(r"\.dist-info/.*(licen[cs]e|copying|notice)", re.IGNORECASE)
_QT = ("pyside6-essentials", "shiboken6")

Parts = Mapping[str, Iterable[Path]]
"""Each part's name and version, with its licence files."""


def write_licences(folder: Path, packages: Path, others: Parts) -> None:
    """For the font, Qt, the installed Python packages that hmmdesk needs, and `others`."""
    shutil.copytree(debian_files.FOLDER / "licences", folder)
    needed = requirements(packages)
    parts = dict(others)
    for name, package in needed.items():
        if name not in ("hmmdesk", *_QT):
            parts[f"{name} {package.version}"] = licence_files(package)
    for title, files in parts.items():
        texts = [f"===== {file.name}\n\n".encode() + file.read_bytes() for file in files]
        if not texts:
            raise BuildError(f"No licence text was found for {title}.")
        (folder / f"{title}.txt").write_bytes(b"\n\n".join(texts))
    for name in ("LGPL-3.txt", "GPL-3.txt"):
        copy(folder / "common-licenses" / name, folder / "Qt" / name)
    notice = filled(
        PACKAGING / "third-party.txt",
        qt=needed[_QT[0]].version,
        parts="\n".join(f"  {title}" for title in sorted(parts, key=str.lower)),
    )
    (folder / "README.txt").write_text(notice, "utf-8")


def licence_files(package: Distribution) -> list[Path]:
    return [Path(file.locate()) for file in package.files or () if _LICENCE_FILE.search(str(file))]


def requirements(packages: Path) -> dict[str, Distribution]:
    """hmmdesk and what it requires, as far as that is installed in the folder."""
    installed = {_key(package.name): package for package in distributions(path=[str(packages)])}
    found: dict[str, Distribution] = {}
    waiting = ["hmmdesk"]
    while waiting:
        name = waiting.pop()
        if name in installed and name not in found:
            found[name] = installed[name]
            waiting += [_key(line) for line in found[name].requires or () if "extra" not in line]
    return found


def _key(requirement: str) -> str:
    return re.split(r"[^\w.-]", requirement)[0].lower().replace("_", "-")
