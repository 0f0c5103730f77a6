"""Reading and writing each format."""

import codecs
import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

from hmmdesk.formats import ENCODINGS, FORMATS, Document, ReadOptions, read_bytes, read_file, write
from hmmdesk.self_test.verdict import expect

_WORDS = ["ŋɔ̃", "течёт", "öl"]
_TAGS = ["NOUN", "VERB", "ADV"]
_PROSE = " ".join(_WORDS)
_LEGACY_PROSE = "Река течёт мимо старой деревни, и дети каждое утро бегают к воде ловить рыбу."


def steps(folder: Path) -> Iterator[str]:
    specimens = _specimens()
    for name, format in FORMATS.items():
        expect(name in specimens, f"The self-test has no file in the format {name}.")
        document = _read(folder, name, specimens[name])
        if not format.running_text:
            expect(document.tags == _TAGS, f"{name}: the tags were read as {document.tags}.")
        to, tags = name if format.in_place else "conllu", ["PRON", "AUX", "ADJ"]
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
    path = folder / f"specimen{FORMATS[format].extensions[0]}"
    path.write_bytes(data)
    document = read_file(path, ReadOptions(format=format))
    expect(document.words == _WORDS, f"{format}: the words were read as {document.words}.")
    return document


def _specimens() -> dict[str, bytes]:
    """The same words in each format."""
    texts = {
        "json": f"[{{'tokens': {_WORDS}, 'tags': {_TAGS}}}]".replace("'", '"'),
        "tei": "<TEI><text><s>" + _each("<w pos='{tag}'>{word}</w> ") + "</s></text></TEI>",
        "flextext": "<document><interlinear-text><paragraphs><paragraph><phrases><phrase><words>"
        + _each("<word><item type='txt'>{word}</item><item type='pos'>{tag}</item></word>")
        + "</words></phrase></phrases></paragraph></paragraphs></interlinear-text></document>",
        "elan": _elan(),
        "webanno": "#FORMAT=WebAnno TSV 3.3\n"
        "#T_SP=de.tudarmstadt.ukp.dkpro.core.api.lexmorph.type.pos.POS|PosValue\n\n\n"
        f"#Text={_PROSE}\n" + _each("1-{next}\t{n}-{next}\t{word}\t{tag}\n"),
        "text": _PROSE,
        "markup": f"<html><body><p>{_PROSE}</p></body></html>",
        "cells": f"id,text\n1,{_PROSE}\n",
    }
    plain = read_bytes(_PROSE.encode(), "plain.txt", ReadOptions(format="text"))
    return {
        **{name: write(plain, _TAGS, name) for name, kind in FORMATS.items() if kind.exportable},
        **{name: text.encode() for name, text in texts.items()},
        "docx": _docx(),
    }


def _each(pattern: str) -> str:
    pairs = enumerate(zip(_WORDS, _TAGS, strict=True))
    return "".join(pattern.format(n=n, next=n + 1, word=word, tag=tag) for n, (word, tag) in pairs)


def _elan() -> str:
    slots = "".join(f"<TIME_SLOT TIME_SLOT_ID='t{n}' TIME_VALUE='{n}00'/>" for n in range(4))
    words = _each(
        "<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID='w{n}' TIME_SLOT_REF1='t{n}' "
        "TIME_SLOT_REF2='t{next}'><ANNOTATION_VALUE>{word}</ANNOTATION_VALUE>"
        "</ALIGNABLE_ANNOTATION></ANNOTATION>"
    )
    tags = _each(
        "<ANNOTATION><REF_ANNOTATION ANNOTATION_ID='p{n}' ANNOTATION_REF='w{n}'>"
        "<ANNOTATION_VALUE>{tag}</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION>"
    )
    return (
        f"<ANNOTATION_DOCUMENT><TIME_ORDER>{slots}</TIME_ORDER><TIER TIER_ID='word'>{words}</TIER>"
        f"<TIER TIER_ID='pos' PARENT_REF='word'>{tags}</TIER></ANNOTATION_DOCUMENT>"
    )


def _docx() -> bytes:
    body = f"<w:body><w:p><w:r><w:t>{_PROSE}</w:t></w:r></w:p></w:body>"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", f"<w:document xmlns:w='w'>{body}</w:document>")
    return file.getvalue()
