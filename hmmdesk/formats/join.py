"""Several documents as one file, each keeping its own lines where they fit together."""

import re
from dataclasses import replace

from hmmdesk.errors import FileError
from hmmdesk.formats.catalogue import Format
from hmmdesk.formats.conllu import read, write
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, source_text
from hmmdesk.formats.core.reader import Reading
from hmmdesk.formats.core.spans import LINE_END
from hmmdesk.formats.core.writer import ExportJob
from hmmdesk.formats.delimited import read as delimited
from hmmdesk.progress import Progress, stage, step

_SENTENCE_ID = re.compile(rb"(?m)^# *sent_id *= *(\S+)")


def join(export: ExportJob, format: Format) -> bytes | None:
    """The joined file in UTF-8, or `None` if it has to be written afresh."""
    own = [document.written_into(format.name) for document, _ in export.parts]
    if not any(own) or format.packed:
        return None
    if format.name == "conllu":
        return _join_conllu(export, format, own)
    layouts = {replace(d.source.options, encoding=None, letters="") for d, _ in export.parts}
    if len(layouts) > 1 or not all(own):
        return None
    bodies = [
        _lines(document, tags, format, step(stage(export.progress, 0, 0.5), index, len(own)))
        for index, (document, tags) in enumerate(export.parts)
    ]
    if format.name in ("csv", "tsv"):
        bodies = _as_one_table([document for document, _ in export.parts], bodies)
    gap = b"\n" * (format.name in ("columns", "tsv", "csv"))
    joined = b"".join(body + gap for body in bodies)
    if not _reads_back(joined, export, format):
        return None
    return b"\xef\xbb\xbf" * (format.name == "csv") + joined


def _lines(document: Document, tags: Tags, format: Format, progress: Progress) -> bytes:
    """The patched text in UTF-8, each line ending in LF, without empty lines at either end."""
    source = document.source
    body = source_text(document).body
    if format.patch and list(tags) != document.tags:
        recoded = replace(source, data=body, options=replace(source.options, encoding="utf-8"))
        body = format.patch(replace(document, source=recoded), tags, progress)
    return (LINE_END.sub(b"\n", body) if b"\r" in body else body).rstrip(b"\n") + b"\n"


def _as_one_table(documents: list[Document], bodies: list[bytes]) -> list[bytes]:
    """Each row names its document, and only the first document keeps its heading."""
    delimiter = documents[0].source.options.separator or ","
    width = max(int(delimited.table_of(body, delimiter).grid.widths.max()) for body in bodies)
    tables: list[bytes] = []
    for document, body in zip(documents, bodies, strict=True):
        heading = source_text(document).body[: document.source.extents[0, 0]]
        above = len(LINE_END.findall(heading)) if tables else 0
        tables.append(delimited.with_document_column(body, document, width).split(b"\n", above)[-1])
    return tables


def _reads_back(joined: bytes, export: ExportJob, format: Format) -> bool:
    """Files of one format can still differ, in their headings or their sentence marks."""
    first = export.parts[0][0]
    options = replace(first.source.options, encoding="utf-8")
    reading = Reading(joined, first.name, options, (), stage(export.progress, 0.5, 1))
    try:
        found = format.read(reading)
    except FileError:
        return False
    start = 0
    for document, tags in export.parts:
        here = slice(start, start + len(tags))
        if found.words[here] != document.words or found.tags[here] != list(tags):
            return False
        if start and not found.opens[start]:
            return False
        start = here.stop
    return start == len(found.words)


def _join_conllu(export: ExportJob, format: Format, own: list[bool]) -> bytes:
    kept = [document for (document, _), same in zip(export.parts, own, strict=True) if same]
    declared = {tuple(read.declared_columns(source_text(d).body)) for d in kept}
    layers = {document.source.options.column for document in kept}
    # All rows of a file must have the same columns, and its tags must be in one of them.
    as_declared = all(own) and len(declared) == 1 and len(layers) == 1
    layer = export.layer if export.layer in layers else kept[0].source.options.column
    bodies, number = [], 1
    taken: set[bytes] = set()
    for index, ((document, tags), same) in enumerate(zip(export.parts, own, strict=True)):
        progress = step(export.progress, index, len(own))
        options = document.source.options
        fits = (
            same
            and options.column == layer
            and options.separator == "\t"
            and read.declared_columns(source_text(document).body) == read.STANDARD
        )
        if fits or as_declared:
            body = _lines(document, tags, format, progress).lstrip(b"\n") + b"\n"
            if index:
                body = read.DECLARATION.sub(b"", body, count=1).lstrip(b"\n")
        else:
            body = write.render(ExportJob([(document, tags)], layer, progress, number))
        bodies.append(_with_unique_ids(body, taken, index + 1))
        number += len(document.lengths)
    return b"".join(bodies)


def _with_unique_ids(body: bytes, taken: set[bytes], document: int) -> bytes:
    ids = set(_SENTENCE_ID.findall(body))
    if not taken.isdisjoint(ids):
        body = _SENTENCE_ID.sub(lambda m: m[0] + b"-%d" % document * (m[1] in taken), body)
    taken |= ids
    return body
