"""Reading Toolbox texts.

A locator is the start and the end of a block, a column in it, and what `Block.owners` says.
"""

import re
from array import array
from itertools import islice

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import ChoiceNeeded, ColumnChoice, Unit
from hmmdesk.formats.core.reader import Found, Reading, choice, skipped
from hmmdesk.formats.core.sniffing import DECLARED, Certainty, Claim, FileHead
from hmmdesk.formats.core.spans import Memo, clean_word, line_spans
from hmmdesk.formats.toolbox.blocks import Block, records
from hmmdesk.formats.toolbox.fields import TAG_MARKERS, Field, fields_in, is_bookkeeping, value_of
from hmmdesk.formats.toolbox.layout import Layout, Markers
from hmmdesk.translation import tr

_TEX = re.compile(r"^\s*\\[a-zA-Z]+\*?[{\[]|^\\(?:gll|begingl)\b", re.MULTILINE)
_MAY_BE_MISSING = (*TAG_MARKERS, "tag", "form", "none")
"""The text may be untagged so far, or the files beside it may have been meant."""
_LINES_A_FIELD = 8
_OFFERED = 40


def sniff(head: FileHead) -> Claim | None:
    if head.lines[0].startswith("\\_sh "):
        return DECLARED
    if head.root or b"\\" not in head.body or _TEX.search(head.text):
        return None
    fields = list(fields_in(head.body, 0, len(head.body)))
    if len(fields) * (_LINES_A_FIELD if head.lines[0].startswith("\\") else 2) <= len(head.lines):
        return None
    markers = Markers(fields, head.reading.text.codec)
    if "tx" in markers.counts or _is_lexicon(markers):
        return DECLARED
    # Scripture has markers too, of which `\m` and `\w` mean something else.
    scripture = "v" in markers.counts and "c" in markers.counts
    return Claim(Certainty.CLEAR) if markers.words and not scripture else None


def _is_lexicon(markers: Markers) -> bool:
    """In a text, `\\lx` would come under the words."""
    return "lx" in islice((name for name in markers.counts if not is_bookkeeping(name)), 1) or (
        "lx" in markers.counts and markers.words in (None, "lx")
    )


def read(reading: Reading) -> Found:
    fields = list(fields_in(reading.body, 0, len(reading.body)))
    markers = Markers(fields, reading.text.codec)
    layout, faults = _layout(reading, markers), list[tuple[int, str]]()
    words, tags, places = list[str](), list[str | None](), array("q")
    openers, column = list[int](), layout.tags.get(layout.unit)
    shared, values = Memo[str, str](str), Memo(value_of)
    for record in records(fields, layout):
        openers.append(len(words))
        for lines in record.blocks:
            start, end = lines[0].start, lines[-1].end
            reading.progress(start / len(reading.body))
            block = Block(lines, layout)
            cells = block.cells(column) if column else None
            words += map(shared.__getitem__, block.forms.values())
            tags += [values[cells[at]] if cells else None for at in block.forms]
            for at, owner in zip(block.forms, block.owners(), strict=True):
                places.extend((start, end, at, owner))
            faults += _faults(block)
    _report(reading, layout, faults, any(tags))
    opens = np.zeros(len(words) + 1, np.bool_)
    opens[openers] = True
    locators = np.array(places, np.int64).reshape(-1, 4)
    asked = markers.named(reading.options.word_column)
    return Found(
        words,
        tags,
        opens[:-1],
        locators,
        locators[:, 0],
        locators[:, 1],
        column=column,
        word_column=asked or layout.forms,
        columns=_offered(markers, layout),
        unit=layout.unit if layout.morphemes else None,
    )


def _layout(reading: Reading, markers: Markers) -> Layout:
    if _is_lexicon(markers):
        raise FileError(
            reading.name,
            tr(
                "it is a Toolbox lexicon (\\lx), not a text. Import the project's texts instead, "
                "or read it as plain text (--from text)."
            ),
        )
    if not (offered := _offered(markers, None)):
        raise reading.no_words()
    for asked in filter(None, (reading.options.word_column, reading.options.column)):
        name = asked.removeprefix("\\")
        if not (markers.named(name) or name.isdecimal() or name.lower() in _MAY_BE_MISSING):
            cause = tr("it has no marker \\{name}.", name=name)
            raise ChoiceNeeded(reading.name, cause, "toolbox", offered)
    if (layout := markers.layout(reading.options)) is None:
        if "tx" in markers.counts:
            raise reading.no_words()
        cause = tr("it is a Toolbox file, but it is not clear which marker has the words.")
        raise ChoiceNeeded(reading.name, cause, "toolbox", offered)
    return layout


def _offered(markers: Markers, layout: Layout | None) -> tuple[ColumnChoice, ...]:
    """The aligned lines come first."""
    first: dict[str, Field] = {}
    for field in markers.fields:
        if field.marker not in first and field.value:
            first[field.marker] = field
    names = dict.fromkeys([*(layout.lines if layout else ()), *first])
    return tuple(
        choice(name, clean_word(first[name].value).split() if name in first else (), f"\\{name}")
        for name in islice(names, _OFFERED)
        if name == clean_word(name) != "" and not is_bookkeeping(name)
    )


def _faults(block: Block) -> list[tuple[int, str]]:
    layout, found = block.layout, []
    if not block.parse.words and any(line.tokens for line in block.every):
        message = tr("these lines have no words above them (\\{marker}).", marker=layout.words)
        return [(block.every[0].field.start, skipped(message))]
    for line in block.every:
        name = line.field.marker
        if line is not block.lines[name]:
            message = tr("its block has another \\{marker}, which was read instead.", marker=name)
        elif block.cells(name) is None:
            message = tr(
                "the cells of \\{marker} cannot be aligned, so none was read. The line is kept "
                "as it is on export.",
                marker=name,
            )
        elif name == layout.tags.get(layout.unit) and line.tokens and _ends_early(block, name):
            message = tr(
                "\\{marker} ends early. If a tag was deleted from it, check those that follow.",
                marker=name,
            )
        elif name == layout.morphemes and not block.parse.matched:
            message = tr(
                "the morphemes of \\{marker} cannot be matched with the words of \\{words}.",
                marker=name,
                words=layout.words,
            )
        else:
            continue
        found.append((line.field.start, message))
    return found


def _ends_early(block: Block, marker: str) -> bool:
    """Punctuation often has no tag, and nor has a word without morphemes."""
    cells, forms = block.cells(marker) or [], block.cells(block.layout.forms) or []
    last = next((at for at in reversed(range(len(forms))) if any(map(str.isalnum, forms[at]))), 0)
    return not any(cells[last:])


def _report(reading: Reading, layout: Layout, faults: list[tuple[int, str]], tagged: bool) -> None:
    if reading.options.unit == Unit.MORPHEMES and not layout.morphemes:
        reading.note(tr("it has no line of morphemes, so it was read by word."))
    if not tagged and layout.unit is Unit.WORDS and Unit.MORPHEMES in layout.tagged:
        reading.note(
            tr(
                "its tags are on morphemes, in \\{marker}. To work on those, read it by morpheme "
                "(--unit morphemes).",
                marker=layout.tags[Unit.MORPHEMES],
            )
        )
    elif layout.unit not in layout.tags:
        reading.note(
            tr("no line of tags was found. The words are from \\{marker}.", marker=layout.forms)
        )
    if faults:
        starts, _ = line_spans(reading.body)
        for place, message in faults:
            reading.note(message, int(starts.searchsorted(place, "right")))
