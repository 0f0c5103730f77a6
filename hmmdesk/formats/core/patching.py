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
from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.encoding import STRAY, DecodedText, encoded, transcode
from hmmdesk.formats.core.layers import Layer, LayerKind
from hmmdesk.formats.core.spans import BATCH, Memo, Offsets, clean_tag, mapped
from hmmdesk.progress import Progress, count_in_runs, runs
from hmmdesk.translation import tr

Tags = Sequence[str | None]
Patch = Callable[[TaggedDocument, Progress], bytes]
SpliceRun = tuple[Offsets, Offsets, list[str]]
"""The starts and ends of some spans, in order, and what replaces each."""


def changed_words(document: Document, tags: Tags) -> Offsets:
    return differing(document.tags, tags)


def differing(old: Tags, new: Tags) -> Offsets:
    pairs = zip(runs(old), runs(new), strict=True)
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


class UnfitValue(Unwritable):
    """A layer has a value that the format cannot hold."""

    def __init__(self, file: object, layer: Layer, value: str, reason: str) -> None:
        super().__init__(
            file,
            tr(
                "the value '{value}' of the layer '{layer}' cannot be written: {reason}",
                value=value,
                layer=layer.name,
                reason=reason,
            ),
        )
        self.layer, self.value = layer, value


def refusal(name: str, tag: str, reason: str, layer: Layer | None = None) -> FileError:
    if layer is not None:
        return UnfitValue(name, layer, tag, reason)
    return Unwritable(
        name, tr("the tag '{tag}' cannot be written: {reason}", tag=tag, reason=reason)
    )


def check_tag(name: str, tag: str | None, spaces: bool = True, layer: Layer | None = None) -> None:
    """Refuse a tag that would not be read back as itself."""
    if tag is None:
        return
    if clean_tag(tag) is None:
        raise refusal(name, tag, tr("it means 'no tag'"), layer)
    if clean_tag(tag) != tag or min(tag) < " " or not {"\ufffe", "\uffff"}.isdisjoint(tag):
        reason = tr("it has a tab, a line break, a control code or a space at one end")
        raise refusal(name, tag, reason, layer)
    if not spaces and len(tag.split()) > 1:
        if layer is not None:
            raise refusal(name, tag, tr("this format allows no space in it"), layer)
        raise refusal(name, tag, tr("this format allows no space in a tag"))


def check_value(name: str, layer: Layer, value: str | None, spaces: bool = True) -> None:
    """The same for a layer. The lemma of the word `_` is spelt like an empty cell."""
    if value and (value != "_" or layer.kind is LayerKind.TAG):
        check_tag(name, value, spaces, layer)


def check_letters(document: Document, layer: Layer, value: str) -> None:
    """For a format that has no escapes."""
    codec = document.source.options.encoding or "utf-8"
    if not codec.startswith("utf") and value.encode(codec, "ignore").decode(codec) != value:
        reason = tr("the file's encoding, {encoding}, lacks a character of it", encoding=codec)
        raise refusal(document.name, value, reason, layer)


def checked_changes(document: Document, tags: Tags) -> Offsets:
    """`changed_words`, once it is known that their tags can be written."""
    changed = changed_words(document, tags)
    for tag in count_in_runs(values_at(tags, changed)):
        check_tag(document.name, tag)
    return changed


def values_at(tags: Tags, places: Offsets) -> list[str | None]:
    # A memoryview makes each number as it is needed, where `tolist` would hold a million.
    return [tags[at] for at in places.data]


def cell_splices(document: Document, tags: Tags, spell: Callable[[str | None], str]) -> SpliceRun:
    """Each changed tag, as `spell` writes it, where its three-number locator says."""
    changed = changed_words(document, tags)
    starts, ends, missing = document.source.locators[changed].T
    texts = mapped(Memo(spell).__getitem__, values_at(tags, changed))
    separator = document.source.options.separator or "\t"
    # Between spaces, an empty cell would vanish and shift the tag to the left.
    filler = " _" if separator == " " else separator
    lead = Memo[int, str](lambda count: filler * (count - 1) + separator)
    lacking = np.flatnonzero(missing)
    for index, count in zip(lacking.tolist(), missing[lacking].tolist(), strict=True):
        texts[index] = lead[count] + texts[index]
    return starts, ends, texts


def in_order(found: Sequence[SpliceRun]) -> SpliceRun:
    """Several runs as one. Of two insertions at one place, the earlier run's comes first."""
    if len(found) == 1:
        return found[0]
    starts, ends = (
        np.concatenate(edges) for edges in zip(*(run[:2] for run in found), strict=True)
    )
    order = np.argsort(starts, kind="stable")
    texts = list(chain.from_iterable(run[2] for run in found))
    return starts[order], ends[order], [texts[at] for at in order.data]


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
    """Replacements gathered one by one, without an object each for the collector."""

    def __init__(self) -> None:
        self._edges = array("q")
        self._texts: list[str] = []

    def add(self, start: int, end: int, text: str) -> None:
        self._edges.extend((start, end))
        self._texts.append(text)

    def run(self) -> SpliceRun:
        edges = np.array(self._edges, np.int64)
        return edges[0::2], edges[1::2], self._texts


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
            if codec == "utf-8":
                return encoded(text)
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
