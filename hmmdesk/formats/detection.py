"""Telling a file's format from what is in it. Where the evidence is thin, the person is told."""

import re
from collections import Counter
from pathlib import PurePath

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats import columns, vertical
from hmmdesk.formats.conllu import read as conllu
from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.reader import Reading
from hmmdesk.formats.delimited import read as delimited
from hmmdesk.formats.inline import read as inline
from hmmdesk.formats.tables.cell_grid import split
from hmmdesk.formats.tables.column_sample import holds_sentences
from hmmdesk.formats.tables.headings import find_heading, is_heading
from hmmdesk.formats.tables.sniff import (
    Certainty,
    is_word_list,
    mentions_tags,
    of_inline_tags,
    of_table,
)
from hmmdesk.formats.tei import read
from hmmdesk.translation import tr

_HEAD = 60_000
_ROWS = 600
_FOREIGN = {
    b"%PDF-": tr("it is a PDF file. Copy its text, and paste it or save it as text."),
    b"{\\rtf": tr("it is an RTF file. Save it as docx or as text."),
    b"\xd0\xcf\x11\xe0": tr(
        "it is an old or password-protected Office file. Save it as xlsx or docx."
    ),
    b"SQLite format 3\0": tr(
        "it is a database or a project, not a corpus. Open a project instead."
    ),
    b"\x1f\x8b\x08": tr("it is a gzip archive. Unpack it first."),
    b"\xfd7zXZ\0": tr("it is an xz archive. Unpack it first."),
    b"7z\xbc\xaf": tr("it is a 7z archive. Unpack it first."),
    b"Rar!\x1a": tr("it is a RAR archive. Unpack it first."),
    b"\x89PNG": tr("it is a binary file, a picture. It holds no words."),
    b"\xff\xd8\xff": tr("it is a binary file, a picture. It holds no words."),
}
_FIRST_ELEMENT = re.compile(
    r"\s*(?><\?.*?\?>\s*|<!--.*?-->\s*)*+<(!DOCTYPE\s+)?(?:\w+:)?([\w.-]+)",
    re.DOTALL | re.IGNORECASE,
)
_TOOLBOX_FIELD = re.compile(r"\\_?[a-z]+(?: |$)")
_CONLL_ROW = re.compile(
    r"\d+(?:[-.]\d+)?(?:\t[^\t]*){7,10}|\d+(?:[-.]\d+)?(?: +\S+){5} +[\d_]+(?: +\S+){3}"
)


def refuse_foreign(reading: Reading) -> None:
    for signature, cause in _FOREIGN.items():
        if reading.data.startswith(signature):
            raise FileError(reading.name, cause)


def is_packed(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def detect(reading: Reading) -> str:
    if is_packed(reading.data):
        return _packed_format(Archive(reading.name, reading.data))
    head = reading.body[:_HEAD].lstrip(b"\r\n")
    if len(reading.body) > _HEAD:
        head = head[: max(head.rfind(b"\n"), head.rfind(b"\r"), _HEAD // 2)]
    text = head.decode("utf-8", "replace")
    lines = [line for line in re.split("[\r\n]+", text) if line.strip()]
    if not lines:
        return "text"
    return _declared_format(reading, text, lines) or _format_by_shape(reading, head, lines)


def _packed_format(archive: Archive) -> str:
    main = archive.main_part()
    kind = archive.read("mimetype") if "mimetype" in archive.parts else b""
    if main.startswith("word/") or kind.endswith(b"opendocument.text"):
        return "docx"
    if main.startswith("xl/") and main.endswith(".xml"):
        return "xlsx"
    if main or kind:
        raise FileError(
            archive.name, tr("this kind of Office file is not read. Save it as xlsx or docx.")
        )
    raise FileError(archive.name, tr("it is a zip archive. Unpack it, and import the folder."))


def _declared_format(reading: Reading, text: str, lines: list[str]) -> str | None:
    """The formats that are told by their syntax."""
    if lines[0].lstrip('"').startswith("#FORMAT=WebAnno TSV 3"):
        return "webanno"
    if re.match(r'\s*\[?\s*\{\s*"', text) or any(
        line.startswith('{"tokens"') for line in lines[:5]
    ):
        return "jsonl"
    if conllu.DECLARATION.search(reading.body, 0, 4096):
        return "conllu"
    content = [line for line in lines if line.lstrip()[:1] not in "#<"]
    rows = sum(bool(_CONLL_ROW.fullmatch(line.rstrip())) for line in content)
    commented = any(re.match(r"# *(sent_id|text) *=", line) for line in lines[:20])
    numbered = sum(bool(re.match(r"\d+\t.*\t.*\t", line)) for line in content)
    if rows > len(content) / 2 and (commented or _has_conll_columns(content)):
        return "conllu"
    if (commented and numbered and rows) or (not content and commented):
        return "conllu"
    first = _FIRST_ELEMENT.match(text)
    if first is None:
        return None
    root = first[2].lower()
    if root == "annotation_document":
        return "elan"
    if "<interlinear-text" in text:
        return "flextext"
    if root == "html":
        return "markup"
    tabbed = sum("\t" in line.strip() and "</" not in line for line in content)
    if tabbed <= len(content) / 2 and read.WORD_ELEMENT.search(reading.body, 0, 5_000_000):
        return "tei"
    return None


def _has_conll_columns(lines: list[str]) -> bool:
    """Other tables also start with a number: there, no heads stand in column 7."""
    rows = [line.split("\t") if "\t" in line else line.split() for line in lines[:200]]
    heads = sum(len(row) > 6 and bool(re.fullmatch(r"-?\d*|_", row[6])) for row in rows)
    restarts = len({row[0] for row in rows[:3]}) > 1 or len(rows) < 2
    return heads > len(rows) / 2 and restarts and find_heading(rows[:20], False) is None


def _format_by_shape(reading: Reading, head: bytes, lines: list[str]) -> str:
    markup = sum(map(vertical.is_markup, lines))
    structured = markup > 0 and (vertical.is_markup(lines[0]) or markup > len(lines) / 100)
    separator = columns.separator_of(head, reading.options.separator)
    grid = split(head, separator)
    wanted = np.flatnonzero(~grid.blank & ~columns.comments(grid))[:_ROWS].tolist()
    rows = [grid.row(row) for row in wanted if not vertical.is_markup(grid.line(row))]
    lined = "vertical" if structured else "columns"
    if separator == "\t" and not structured:
        quoted = delimited.quotes_cells(head)
        rows = [[*map(delimited.unquote, row)] for row in rows] if quoted else rows
        headed = len(rows) > 1 and find_heading(rows[:80], False) is not None
        texts = holds_sentences([max(row, key=len) for row in rows])
        lined = "tsv" if quoted or headed or texts else lined
    tokens = inline.bare_text(head)[0].decode("utf-8", "replace").split()
    tagged, share = of_inline_tags(tokens)
    table, reading.separator = _csv_evidence(reading, head)
    in_lines = of_table(rows, separator)
    piped = reading.separator == "|" and share > 0.85 and len(tokens) > 1.5 * len(lines)
    if structured and separator == "\t" and sum(len(row) > 1 for row in rows) > len(rows) / 2:
        in_lines = max(in_lines, Certainty.LIKELY)
    # In the order in which they win a tie.
    found = [
        (in_lines if separator == "\t" else Certainty.NONE, lined),
        (Certainty.NONE if piped else table, "csv"),
        (tagged if share > 0.85 else Certainty.NONE, "inline"),
        (in_lines, lined),
        (tagged, "inline"),
    ]
    evidence, format = max(found, key=lambda pair: pair[0])
    if evidence <= Certainty.HINT and is_word_list(rows, structured):
        evidence, format = Certainty.CLEAR if structured else Certainty.LIKELY, lined
    if evidence == Certainty.LIKELY:
        reading.note(
            tr(
                "it was read as '{format}'. If it is plain text, choose that (--from text).",
                format=format,
            ),
            about_columns=format == "columns",
        )
    elif evidence == Certainty.HINT:
        reading.note(
            tr(
                "it was read as plain text. If it has tags, choose a format (--from {format}).",
                format=format,
            )
        )
    if evidence >= Certainty.LIKELY:
        return format
    text = "\n".join(lines)
    if sum(bool(_TOOLBOX_FIELD.match(line)) for line in lines) > len(lines) / 2:
        reading.note(
            tr(
                "it looks like a Toolbox file, and was read as plain text, markers and all. Bring "
                "it into FLEx or ELAN, and import their file instead."
            )
        )
    elif evidence == Certainty.NONE and mentions_tags(text) and not _FIRST_ELEMENT.match(text):
        reading.note(
            tr("it seems to hold tags, but in no known layout, so it was read as plain text.")
        )
    return (
        "markup"
        if _FIRST_ELEMENT.match(text) and re.search(r"</[\w:.-]+>|<\?xml|<TEI", text)
        else "text"
    )


def _csv_evidence(reading: Reading, head: bytes) -> tuple[Certainty, str]:
    if hinted := delimited.hinted_delimiter(head):
        return Certainty.CLEAR, hinted
    best = (Certainty.NONE, 0, ",")
    for delimiter in delimited.DELIMITERS:
        if delimiter.encode() not in head:
            continue
        table = delimited.table_of(head, delimiter)
        wanted = np.flatnonzero(~table.grid.blank & ~table.ignored)[:_ROWS]
        rows = [table.row(row) for row in wanted.tolist()]
        several = sum(len(row) > 1 for row in rows)
        if several <= len(rows) / 2 and not (rows and is_heading(rows[0], rows[1:80])):
            continue
        evidence = of_table(rows, delimiter)
        usual = Counter(map(len, rows)).most_common(1)[0][1]
        if PurePath(reading.name).suffix.lower() == ".csv" and usual > 0.9 * len(rows):
            evidence = max(evidence, Certainty.LIKELY)
        best = max(best, (evidence, several, delimiter))
    return best[0], best[2]
