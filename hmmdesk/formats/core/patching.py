"""Writing tags back into a file's own bytes.

Most formats locate a tag by three numbers: the start and the end of its span in the text, and how
many separators must be put before it, because its cell does not exist yet.
"""

from array import array
from collections.abc import Callable, Sequence
from itertools import chain
from operator import ne

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.encoding import STRAY, DecodedText, transcode
from hmmdesk.formats.core.spans import BATCH, Memo, Offsets, clean_tag, mapped
from hmmdesk.progress import Progress, count_in_runs, runs
from hmmdesk.translation import tr

Tags = Sequence[str | None]
Patch = Callable[[Document, Tags, Progress], bytes]


def changed_words(document: Document, tags: Tags) -> Offsets:
    pairs = zip(runs(document.tags), runs(tags), strict=True)
    return np.flatnonzero(np.concatenate([np.fromiter(map(ne, *pair), np.bool_) for pair in pairs]))


def source_text(document: Document) -> DecodedText:
    return transcode(document.source.data, document.source.options.encoding or "utf-8")


def first_sentence_bytes(document: Document) -> bytes:
    """As `source_text` has them, without decoding the rest."""
    source = document.source
    start, end = source.extents[0].tolist()
    # No encoding takes more than four times the bytes of UTF-8.
    return transcode(source.data[: 4 * end + 4], source.options.encoding or "utf-8").body[start:end]


class Unwritable(FileError):
    """The source cannot take the change, though another format could."""

    def __init__(self, file: object, fault: str) -> None:
        super().__init__(file, tr("{fault}. Export to another format.", fault=fault))
        self.fault = fault


def refusal(name: str, tag: str, reason: str) -> FileError:
    return Unwritable(
        name, tr("the tag '{tag}' cannot be written: {reason}", tag=tag, reason=reason)
    )


def check_tag(name: str, tag: str | None, spaces: bool = True) -> None:
    """Refuse a tag that would not be read back as itself."""
    if tag is None:
        return
    if clean_tag(tag) is None:
        raise refusal(name, tag, tr("it means 'no tag'"))
    if clean_tag(tag) != tag or min(tag) < " " or not {"\ufffe", "\uffff"}.isdisjoint(tag):
        raise refusal(
            name, tag, tr("it has a tab, a line break, a control code or a space at one end")
        )
    if not spaces and len(tag.split()) > 1:
        raise refusal(name, tag, tr("this format allows no space in a tag"))


def checked_changes(document: Document, tags: Tags) -> Offsets:
    """`changed_words`, once it is known that their tags can be written."""
    changed = changed_words(document, tags)
    for tag in count_in_runs(_tags_at(tags, changed)):
        check_tag(document.name, tag)
    return changed


def _tags_at(tags: Tags, places: Offsets) -> Tags:
    # A memoryview makes each number as it is needed, where `tolist` would hold a million.
    return [tags[at] for at in places.data]


def patch_cells(
    document: Document, tags: Tags, spell: Callable[[str | None], str], progress: Progress
) -> bytes:
    """Put each changed tag, as `spell` writes it, where its three-number locator says."""
    text = source_text(document)
    return splice(document, text, *cell_splices(document, tags, spell), progress)


def cell_splices(
    document: Document, tags: Tags, spell: Callable[[str | None], str]
) -> tuple[Offsets, Offsets, list[str]]:
    changed = changed_words(document, tags)
    starts, ends, missing = document.source.locators[changed].T
    texts = mapped(Memo(spell).__getitem__, _tags_at(tags, changed))
    separator = document.source.options.separator or "\t"
    # Between spaces, an empty cell would vanish and shift the tag to the left.
    filler = " _" if separator == " " else separator
    lead = Memo[int, str](lambda count: filler * (count - 1) + separator)
    lacking = np.flatnonzero(missing)
    for index, count in zip(lacking.tolist(), missing[lacking].tolist(), strict=True):
        texts[index] = lead[count] + texts[index]
    return starts, ends, texts


def splice(
    document: Document,
    text: DecodedText,
    starts: Offsets,
    ends: Offsets,
    texts: list[str],
    progress: Progress,
) -> bytes:
    """Replace spans of the text, given in order, and keep every other byte of the file."""
    return replace_in_file(document, text, starts, ends, _encode(document, text, texts), progress)


def replace_in_file(
    document: Document,
    text: DecodedText,
    starts: Offsets,
    ends: Offsets,
    news: list[bytes],
    progress: Progress,
) -> bytes:
    """As `splice`, for UTF-8 that the file's encoding is known to hold."""
    body = replace_spans(text.body, starts, ends, news, progress)
    if text.codec == "utf-8":
        return text.bom + body
    # Some codecs spell one character in two ways, so untouched bytes are copied, not re-encoded.
    edges = _file_offsets(text, np.column_stack([starts, ends]).ravel(), progress)
    news = mapped(Memo[bytes, bytes](lambda new: new.decode().encode(text.codec)).__getitem__, news)
    data = replace_spans(
        document.source.data, edges[0::2], edges[1::2], news, lambda _: progress(1)
    )
    if transcode(data, text.encoding).body == body:
        return data
    try:
        return text.bom + body.decode().encode(text.codec)
    except UnicodeError:
        cause = tr("its {encoding} bytes cannot be patched safely", encoding=text.encoding)
        raise Unwritable(document.name, cause) from None


class Splices:
    """Replacements gathered one by one, in order, without an object each for the collector."""

    def __init__(self) -> None:
        self._edges = array("q")
        self._texts: list[str] = []

    def add(self, start: int, end: int, text: str) -> None:
        self._edges.extend((start, end))
        self._texts.append(text)

    def apply(self, document: Document, text: DecodedText, progress: Progress) -> bytes:
        edges = np.array(self._edges, np.int64)
        return splice(document, text, edges[0::2], edges[1::2], self._texts, progress)


def replace_spans(
    data: bytes, starts: Offsets, ends: Offsets, news: list[bytes], progress: Progress
) -> bytes:
    kept_from = np.append(0, ends)
    pieces = []
    for first in range(0, len(news), BATCH):
        progress(first / len(news))
        batch = slice(first, min(first + BATCH, len(news)))
        spans = zip(kept_from[batch].tolist(), starts[batch].tolist(), strict=True)
        kept = [data[start:end] for start, end in spans]
        pieces.append(b"".join(chain.from_iterable(zip(kept, news[batch], strict=True))))
    return b"".join([*pieces, data[kept_from[-1] :]])


def _encode(document: Document, source: DecodedText, texts: list[str]) -> list[bytes]:
    codec = source.codec

    def encode(text: str) -> bytes:
        try:
            if text.encode(codec).decode(codec) == text:
                return text.encode()
        except UnicodeError:
            pass
        tag = text.strip().lstrip(document.source.options.separator or " ")
        raise refusal(
            document.name,
            tag,
            tr("the file's encoding, {encoding}, lacks a character of it", encoding=codec),
        )

    return mapped(Memo(encode).__getitem__, texts)


def _file_offsets(text: DecodedText, places: Offsets, progress: Progress) -> Offsets:
    sizes = []
    previous = 0
    for index, place in enumerate(places.tolist()):
        if index % BATCH == 0:
            progress(1)
        piece = text.body[previous:place]
        encoded = piece.decode("utf-8", "ignore").encode(text.codec, "replace")
        sizes.append(len(encoded) + piece.count(STRAY))
        previous = place
    return np.cumsum(np.array(sizes, np.int64)) + len(text.bom)
