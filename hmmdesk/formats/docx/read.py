"""Word and OpenDocument texts. They hold prose, or tagged text that someone typed there."""

from dataclasses import replace

from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.sniffing import DECLARED, Claim, FileHead
from hmmdesk.formats.docx.body_text import body_text
from hmmdesk.formats.plain_text.read import read_running_text
from hmmdesk.translation import tr

_TAGGED = ("inline", "columns", "tsv")
"""What people type into a text, or into a table of it."""


def sniff(head: FileHead) -> Claim | None:
    main, media_type = head.archive.main_part(), head.archive.media_type()
    is_text = main.startswith("word/") or media_type.endswith(b"opendocument.text")
    return DECLARED if is_text else None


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
    format = inner.detect() if text.strip() and reading.options.format != "text" else "text"
    if format not in _TAGGED or inner.notices:
        return read_running_text(reading, text, "paragraphs")
    reading.note(
        tr("it holds tagged text. To read it as prose instead, choose that (--from text).")
    )
    found = inner.read_as(format)
    reading.notices += inner.notices
    return found
