"""Reading and writing each format."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from hmmdesk.formats import (
    ENCODINGS,
    FORMATS,
    Document,
    Format,
    ReadOptions,
    read_bytes,
    read_file,
    target_format,
    write,
)
from hmmdesk.self_test.verdict import expect

_WORDS = ["ŋɔ̃", "течёт", "öl"]
_TAGS = ["NOUN", "VERB", "ADV"]
_LEGACY_PROSE = "Река течёт мимо старой деревни, и дети каждое утро бегают к воде ловить рыбу."


def steps(folder: Path) -> Iterator[str]:
    for name, format in FORMATS.items():
        document = _read(folder, name, _sample(format))
        if not format.running_text:
            expect(document.tags == _TAGS, f"{name}: the tags were read as {document.tags}.")
        to, tags = target_format([document]), ["PRON", "AUX", "ADJ"]
        again = _read(folder, to, write(document, tags, to))
        expect(again.tags == tags, f"{name}: changed tags came back as {again.tags}.")
    yield f"Read and wrote {len(FORMATS)} formats: {', '.join(FORMATS)}"
    for encoding, _ in ENCODINGS:
        codecs.lookup(encoding)
    # This takes chardet's models and compiled modules, which a download could have left out.
    legacy = _LEGACY_PROSE.encode("cp1251")
    expect(read_bytes(legacy, "legacy.txt").words[0] == "Река", "Windows-1251 was misread.")
    yield f"Found {len(ENCODINGS)} encodings, and recognised a legacy one"


def _read(folder: Path, format: str, data: bytes) -> Document:
    path = folder / f"sample{FORMATS[format].extensions[0]}"
    path.write_bytes(data)
    document = read_file(path, ReadOptions(format=format))
    expect(document.words == _WORDS, f"{format}: the words were read as {document.words}.")
    return document


def _sample(format: Format) -> bytes:
    """The same words in each format."""
    if format.sample:
        return format.sample(_WORDS, _TAGS)
    expect(format.exportable, f"The self-test has no file in the format {format.name}.")
    plain = read_bytes(" ".join(_WORDS).encode(), "plain.txt", ReadOptions(format="text"))
    return write(plain, _TAGS, format.name)
