"""Names that a file can have on any system, and that no other file has."""

import os
import re
import unicodedata
from itertools import count
from pathlib import Path, PurePath

_FORBIDDEN_IN_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³])(?= *(\.|$))", re.I)


def name_key(name: str) -> str:
    """Equal for names that a disk of Windows or of a Mac takes for one."""
    return unicodedata.normalize("NFC", name).casefold()


def safe_name(name: str) -> str:
    """A name that a file can have on any system, since a folder of results is passed around."""
    name = _FORBIDDEN_IN_NAMES.sub("_", name).rstrip(". ")
    return _DEVICE.sub(r"\g<0>_", name) or "_"


def system_name(name: str) -> str:
    """A name from a project, in UTF-8 where the locale has no way to spell it."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode(errors="surrogatepass"))
    return name


def free_name(name: str, taken: set[str]) -> str:
    """`name`, numbered if `taken` has it in any case. The result joins `taken`."""
    path = PurePath(name)
    numbered = (f"{path.stem} ({number}){path.suffix}" for number in count(2))
    while name.casefold() in taken:
        name = next(numbered)
    taken.add(name.casefold())
    return name


def free_path(path: Path) -> Path:
    """`path`, numbered if a file has that name."""
    return path.with_name(
        free_name(path.name, {one.name.casefold() for one in path.parent.glob("*")})
    )


def storable(name: str) -> str:
    """A file's name need not be valid Unicode, but SQLite's text must be."""
    return name.encode(errors="replace").decode().replace("?", "_")
