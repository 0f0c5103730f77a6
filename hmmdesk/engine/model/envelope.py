"""What model files of every format have in common.

    signature | version (4 bytes) | size of the body (8) | the body, compressed with zlib

The body is a run of fields, each its size (8 bytes) and its content. Numbers are little-endian.
"""

import json
import struct
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from hmmdesk.engine.errors import ModelError

TAGGER, BUNDLE = 1, 2
"""The versions: one tagger, or several layers and given columns."""
_SIGNATURE = b"\x89hmmdesk model\r\n"
_HEAD = struct.Struct("<IQ")
_SIZE = struct.Struct("<Q")
_LARGEST_BODY = 1 << 29
_DAMAGED = "This model file is damaged or incomplete. Copy it again, or train the model anew."


def require(condition: object) -> None:
    if not condition:
        raise ModelError(_DAMAGED)


@contextmanager
def parsing() -> Iterator[None]:
    """Whatever goes wrong with a file's contents is damage."""
    try:
        yield
    except (ValueError, KeyError, TypeError, RecursionError, struct.error, zlib.error) as error:
        raise ModelError(_DAMAGED) from error


def pack(version: int, header: object, fields: Iterable[bytes]) -> bytes:
    """The `header` becomes the first field, as JSON."""
    first = json.dumps(header, sort_keys=True, separators=(",", ":")).encode("ascii")
    body = b"".join(piece for one in (first, *fields) for piece in (_SIZE.pack(len(one)), one))
    if len(body) > _LARGEST_BODY:
        raise ModelError("This model is too large to save. Train it on fewer files.")
    return _SIGNATURE + _HEAD.pack(version, len(body)) + zlib.compress(body, 1)


def version_of(data: bytes) -> int:
    """One that can be read."""
    if not data.startswith(_SIGNATURE):
        raise ModelError("This is not an hmmdesk model file.")
    with parsing():
        version: int = _HEAD.unpack_from(data, len(_SIGNATURE))[0]
    if version > BUNDLE:
        raise ModelError(
            "This model was saved by a newer version of hmmdesk. Update hmmdesk to use it."
        )
    require(version > 0)
    return version


class Body:
    """Reads a file's fields in order. Use it while `parsing`."""

    def __init__(self, data: bytes) -> None:
        size = _HEAD.unpack_from(data, len(_SIGNATURE))[1]
        require(0 < size <= _LARGEST_BODY)
        stream = zlib.decompressobj()
        body = stream.decompress(data[len(_SIGNATURE) + _HEAD.size :], size + 1)
        require(len(body) == size and stream.eof and not stream.unused_data)
        self.rest = memoryview(body)

    def next(self) -> memoryview:
        end = _SIZE.size + _SIZE.unpack_from(self.rest)[0]
        require(end <= len(self.rest))
        field, self.rest = self.rest[_SIZE.size : end], self.rest[end:]
        return field
