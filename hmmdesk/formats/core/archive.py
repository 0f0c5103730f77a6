"""The zip archives that workbooks and Word documents are."""

import codecs
import copy
import io
import posixpath
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Mapping

from hmmdesk.errors import FileError
from hmmdesk.formats.core.xml import Element, tree
from hmmdesk.limits import check_size
from hmmdesk.progress import Progress, unwatched
from hmmdesk.translation import tr

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
    OverflowError,
)
_PIECE = 1 << 20


class Archive:
    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise self._damaged() from None
        # `zipfile` never unpacks more than an entry declares, so the declared sizes can be trusted.
        check_size(name, sum(entry.file_size for entry in self._zip.infolist()), unpacked=True)
        self.parts = self._zip.namelist()

    def _damaged(self) -> FileError:
        return FileError(
            self.name, tr("it is not a whole xlsx or docx file. It may have been cut off.")
        )

    def read(self, part: str) -> bytes:
        try:
            with self._zip.open(part) as file:
                # Joining the pieces would hold a large sheet twice.
                shutil.copyfileobj(file, whole := io.BytesIO(), _PIECE)
                return whole.getvalue()
        except (*_DAMAGE, KeyError):
            raise self._damaged() from None

    def xml(self, part: str) -> bytes:
        """A part as UTF-8."""
        data = self.read(part)
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = data.decode("utf-16", "replace")
            return text.partition("?>")[2].encode() if text.startswith("<?xml") else text.encode()
        return data

    def tree(self, part: str) -> Element:
        return tree(self.name, self.xml(part), unwatched)

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """By its ID, the kind and the path of each part that this one refers to."""
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        return {
            link.get("Id"): (
                link.get("Type").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/"),
            )
            for link in (self.tree(listing).children if listing in self.parts else ())
        }

    def main_part(self) -> str:
        links = self.links("").values()
        usual = (part for part in ("xl/workbook.xml", "word/document.xml") if part in self.parts)
        return next((path for kind, path in links if kind == "officeDocument"), next(usual, ""))

    def media_type(self) -> bytes:
        """What an OpenDocument file says that it is."""
        return self.read("mimetype") if "mimetype" in self.parts else b""

    def with_parts(
        self, changes: Mapping[str, bytes | bytearray | None], progress: Progress
    ) -> bytes:
        """The archive with some parts replaced, or for `None` removed."""
        entries = (
            (copy.copy(entry), changes.get(entry.filename) or self.read(entry.filename))
            for entry in self._zip.infolist()
            if changes.get(entry.filename, b"") is not None
        )
        return pack(entries, progress)


def pack(entries: Iterable[tuple[zipfile.ZipInfo, bytes | bytearray]], progress: Progress) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for entry, data in entries:
            entry.compress_type = zipfile.ZIP_DEFLATED
            # Only an entry that is opened by name takes the archive's level, the fastest.
            with archive.open(entry.filename if len(data) > _PIECE else entry, "w") as file:
                for start in range(0, len(data), _PIECE):
                    progress(1)
                    file.write(data[start : start + _PIECE])
    return packed.getvalue()


def is_packed(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))
