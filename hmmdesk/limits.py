"""The sizes beyond which a file is refused, or a sentence is cut."""

from hmmdesk.errors import FileError
from hmmdesk.translation import tr

MAX_BYTES = 512 * 1024 * 1024
MAX_TAGS = 2000
MAX_COLUMNS = 256
MAX_XML_DEPTH = 200
MAX_MARKED_SENTENCE = 1000
"""A longer stretch between a file's own breaks is a chapter or a text, not a sentence."""
MAX_FOUND_SENTENCE = 150
"""The longest sentence that is made where the file marks none."""


def check_size(name: object, size: int, *, unpacked: bool = False) -> None:
    if size > MAX_BYTES:
        limit = MAX_BYTES // 1024**2
        raise FileError(
            name,
            tr(
                "it is larger than the limit of {limit} MB when unpacked. Split it into smaller "
                "files.",
                limit=limit,
            )
            if unpacked
            else tr(
                "it is larger than the limit of {limit} MB. Split it into smaller files.",
                limit=limit,
            ),
        )
