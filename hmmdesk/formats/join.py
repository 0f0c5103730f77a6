"""Several documents as one file, each keeping its own lines where they fit together."""

from dataclasses import replace

from hmmdesk.errors import FileError
from hmmdesk.formats.core.format import Format
from hmmdesk.formats.core.reader import Reading
from hmmdesk.formats.core.writer import ExportJob, patched_lines
from hmmdesk.formats.read import CatalogueDispatcher
from hmmdesk.progress import stage, step


def join(export: ExportJob, format: Format) -> bytes | None:
    """The joined file in UTF-8, or `None` if it has to be written afresh."""
    own = [document.written_into(format.name) for document, _ in export.parts]
    if not any(own) or format.packed:
        return None
    if format.join:
        return format.join(export, own)
    layouts = {replace(d.source.options, encoding=None, letters="") for d, _ in export.parts}
    if len(layouts) > 1 or not all(own):
        return None
    patching = stage(export.progress, 0, 0.5)
    bodies = [
        patched_lines(document, tags, format.patch, step(patching, index, len(own)))
        for index, (document, tags) in enumerate(export.parts)
    ]
    joined = format.concatenate([document for document, _ in export.parts], bodies)
    return joined if _reads_back(joined, export, format) else None


def _reads_back(joined: bytes, export: ExportJob, format: Format) -> bool:
    """Files of one format can still differ, in their headings or their sentence marks."""
    first = export.parts[0][0]
    options = replace(first.source.options, encoding="utf-8")
    progress = stage(export.progress, 0.5, 1)
    reading = Reading(joined, first.name, options, (), progress, CatalogueDispatcher())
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
