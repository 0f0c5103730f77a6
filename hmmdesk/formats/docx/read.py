"""Word and OpenDocument texts. They hold prose, or tagged text that someone typed there."""

from dataclasses import replace

from hmmdesk.formats import columns
from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.delimited import read as delimited
from hmmdesk.formats.detection import detect
from hmmdesk.formats.docx.body_text import body_text
from hmmdesk.formats.inline import read as inline
from hmmdesk.formats.plain_text.read import read_running_text
from hmmdesk.translation import tr

_TAGGED = {"inline": inline.read, "columns": columns.read, "tsv": delimited.read_tsv}


def read(reading: Reading) -> Found:
    text, left_out = body_text(Archive(reading.name, reading.data), reading.stage(0, 0.4))
    if left_out:
        reading.note(tr("only its body was read, without: {parts}.", parts=", ".join(left_out)))
    inner = replace(
        reading,
        data=f"{text}\n".encode(),
        options=replace(reading.options, encoding="utf-8"),
        notices=[],
    )
    format = detect(inner) if text.strip() and reading.options.format != "text" else "text"
    if format not in _TAGGED or inner.notices:
        return read_running_text(reading, text, "paragraphs")
    reading.note(
        tr("it holds tagged text. To read it as prose instead, choose that (--from text).")
    )
    found = _TAGGED[format](inner)
    reading.notices += inner.notices
    return found
