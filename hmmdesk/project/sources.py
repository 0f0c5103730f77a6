"""An imported file and what was read from it, packed as the project stores it."""

import hashlib
import json
import zlib
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from hmmdesk.errors import HmmdeskError
from hmmdesk.formats import Document, ReadOptions, Source

SOURCE_COLUMNS = "options, first_word, words, tags, lengths, spaces, locators, extents, data"


@dataclass(frozen=True)
class PackedSource:
    """It stays in memory, so that the work can be rescued whatever happens to the file."""

    options: str
    first_word: int
    """The file's words have consecutive ids from here."""
    blobs: tuple[bytes, ...]

    @classmethod
    def of(cls, document: Document, first_word: int) -> "PackedSource":
        source = document.source
        blobs = (
            compact_json(document.words).encode(),
            compact_json(document.tags).encode(),
            document.lengths.astype("<i4").tobytes(),
            document.space_after.astype(np.uint8).tobytes(),
            source.locators.astype("<i8").tobytes(),
            source.extents.astype("<i8").tobytes(),
            source.data,
        )
        packed = tuple(zlib.compress(blob, 1) for blob in blobs)
        return cls(json.dumps(asdict(source.options)), first_word, packed)

    @property
    def row(self) -> tuple[object, ...]:
        return self.options, self.first_word, *self.blobs

    def unpack(self, name: str) -> Document:
        """The document just as it was imported."""
        try:
            words, tags, lengths, spaces, locators, extents, data = map(zlib.decompress, self.blobs)
        except zlib.error as error:
            raise HmmdeskError(
                f"The project’s copy of {name} is damaged. Restore a backup, and merge this "
                "project into it."
            ) from error
        source = Source(
            data,
            ReadOptions(**json.loads(self.options)),
            np.frombuffer(locators, "<i8").reshape(len(spaces), len(locators) // 8 // len(spaces)),
            np.frombuffer(extents, "<i8").reshape(-1, 2),
        )
        return Document(
            name,
            json.loads(words),
            json.loads(tags),
            np.frombuffer(lengths, "<i4"),
            np.frombuffer(spaces, np.bool_),
            source,
        )


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def compact_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
