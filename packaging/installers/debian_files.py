"""The font, and the licence texts that Qt's wheels lack, from Debian's packages."""

import os
import shutil
from pathlib import Path

from installers.workshop import WORK, BuildError, copy, fresh, remove, run, say

FOLDER = WORK / "from-debian"
FONT = "fonts-sil-charis=6.101-1"
# Qt itself, and libraries that its wheels have built in.
_IN_QT = (
    *("libqt6core6", "libqt6svg6", "libfreetype6", "libharfbuzz0b"),
    *("libicu72", "libpcre2-8-0", "libpng16-16", "zlib1g"),
)


def fetch() -> None:
    """A Mac cannot fetch them, and is given the folder by a build on Linux."""
    stamp, recipe = FOLDER / "packages.txt", " ".join([FONT, *_IN_QT])
    if stamp.exists() and stamp.read_text() == recipe:
        return
    if not shutil.which("apt-get"):
        raise BuildError(
            f"The font and some licence texts are missing from {FOLDER}. "
            "Copy that folder from a linux or windows build on Debian 12."
        )
    say("Fetching the font and the licence texts")
    packages = fresh(WORK / "debs")
    try:
        run("apt-get", "download", FONT, *_IN_QT, folder=packages)
    except BuildError:
        if os.geteuid() != 0:
            raise
        run("apt-get", "update")
        run("apt-get", "download", FONT, *_IN_QT, folder=packages)
    for package in list(packages.iterdir()):
        run("dpkg-deb", "--extract", package, packages)
    fresh(FOLDER)
    for name in ("CharisSIL-Regular.ttf", "CharisSIL-Bold.ttf"):
        copy(packages / "usr/share/fonts/truetype/charis" / name, FOLDER / "fonts" / name)
    notes, licences = packages / "usr/share/doc", FOLDER / "licences"
    copy(notes / "fonts-sil-charis/copyright", licences / "Charis SIL" / "copyright.txt")
    for name in _IN_QT:
        copy(notes / name / "copyright", licences / "Qt" / f"{name}.txt")
    # Debian's copyright files refer to these by name.
    for text in Path("/usr/share/common-licenses").glob("*[0-9D]"):
        copy(text, licences / "common-licenses" / f"{text.name}.txt")
    remove(packages)
    stamp.write_text(recipe)


def add_font(package: Path) -> None:
    """To an installed `hmmdesk` package."""
    shutil.copytree(FOLDER / "fonts", package / "resources" / "fonts", dirs_exist_ok=True)
