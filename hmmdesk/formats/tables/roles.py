"""Which column of a table holds the words, which the tags, and which the sentences."""

from collections.abc import Sequence
from dataclasses import dataclass

from hmmdesk.formats.core.document import ChoiceNeeded, ColumnChoice
from hmmdesk.formats.core.layers import name_key
from hmmdesk.formats.core.reader import Reading, choice
from hmmdesk.formats.tables.column_sample import ColumnSample, holds_sentences
from hmmdesk.formats.tables.headings import (
    HEADING,
    NEW_COLUMN,
    NO_COLUMN,
    OTHER_NAMES,
    SENTENCE_NAME,
    SPEAKER_NAMES,
    TAG_NAMES,
    WORD_NAMES,
    RowCells,
)
from hmmdesk.translation import tr

SENTENCE_ROWS = "cells"
"""The name of the format that a table has if its rows are sentences."""


@dataclass(frozen=True)
class Roles:
    heading: RowCells
    width: int
    word: int
    tag: int
    """Beyond the last column if the table has no tags yet."""
    sentence: int | None
    speaker: int | None
    counter: int | None
    """A column that numbers the words."""
    values: tuple[str, ...]
    """What to call each column in `ReadOptions`."""
    offered: tuple[ColumnChoice, ...]

    @property
    def written_here(self) -> bool:
        """Whether hmmdesk wrote the table, so that each row is one word, whatever it looks like."""
        return tuple(self.heading[: len(HEADING)]) == HEADING and self.word == HEADING.index("word")


def asks_for_sentences(reading: Reading) -> bool:
    return reading.options.format == SENTENCE_ROWS


def assign(
    reading: Reading, format: str, heading: RowCells, rows: Sequence[RowCells], width: int
) -> Roles:
    """Take the roles from the options, else from the heading, else from the cells."""
    columns = [ColumnSample([row[i] if i < len(row) else "" for row in rows]) for i in range(width)]
    names = [heading[i] if i < len(heading) else "" for i in range(width)]
    keys = [name_key(name) for name in names]
    values = [
        name if name and not name.isdecimal() and keys.count(keys[i]) == 1 else str(i + 1)
        for i, name in enumerate(names)
    ]
    offered = tuple(choice(v, column.values) for v, column in zip(values, columns, strict=True))

    def needed(cause: str) -> ChoiceNeeded:
        return ChoiceNeeded(reading.name, cause, format, offered)

    def asked(option: str | None, limit: int) -> int | None:
        if not option:
            return None
        if option.isdecimal() and len(option) < 5 and 1 <= int(option) <= limit:
            return int(option) - 1
        if option in names:
            return names.index(option)
        if option == NO_COLUMN and limit > width:
            return width
        if name_key(option) and name_key(option) in keys:
            return keys.index(name_key(option))
        if option.isdecimal() or (heading and name_key(option) not in WORD_NAMES + TAG_NAMES):
            raise needed(tr("it has no column '{name}'.", name=option))
        return None

    def named(wanted: list[str], taken: int | None) -> int | None:
        found = [keys.index(key) for key in wanted if key in keys]
        return next((index for index in found if index != taken), None)

    word, tag = asked(reading.options.word_column, width), asked(reading.options.column, width + 1)
    if word is not None and word == tag:
        raise needed(tr("the words and the tags cannot come from the same column."))
    word = named(WORD_NAMES, tag) if word is None else word
    tag = named(TAG_NAMES, word) if tag is None else tag
    sentence = next(
        (i for i, key in enumerate(keys) if SENTENCE_NAME.fullmatch(key) and i not in (word, tag)),
        None,
    )
    cells = asks_for_sentences(reading)
    if word is None and sentence is not None and holds_sentences(columns[sentence].filled, cells):
        others = [c for i, c in enumerate(columns) if i != sentence and not c.numeric]
        if all(holds_sentences(c.filled, cells) or c.groups_rows or _is_label(c) for c in others):
            word, sentence = sentence, None
    guessed = word is None or tag is None
    if word is None:
        word = _word_column(columns, {tag, sentence})
        if word is None:
            raise needed(tr("no column seems to hold words."))
    if tag is None:
        taken = {word, sentence, *(i for i, key in enumerate(keys) if key in OTHER_NAMES)}
        candidates = _tag_columns(columns, word, taken)
        # A column that is named for something else must look like tags, and all the more if
        # a column of tags was asked for.
        wanted = reading.options.column == NEW_COLUMN
        candidates = [
            i
            for i in candidates
            if not names[i] or columns[i].familiar or (columns[i].likeness > 0.3 and not wanted)
        ]
        if len(candidates) > 1 and candidates[0] < word:
            raise needed(tr("more than one column could hold the tags."))
        empty = (i for i in range(word + 1, width) if not columns[i].filled and i not in taken)
        tag = candidates[0] if candidates else next((i for i in empty if not names[i]), width)
    values.append(NEW_COLUMN if heading and "pos" not in keys else str(width + 1))
    if tag == width:
        if width > 1 and reading.options.column != NO_COLUMN:
            reading.note(
                tr("no column seems to hold tags. If one does, choose it (--column)."),
                about_columns=True,
            )
    elif guessed and (width > 2 or word > tag or names[tag]):
        reading.note(
            tr(
                "the words were taken from column {words} and the tags from column {tags}.",
                words=offered[word].title,
                tags=offered[tag].title,
            ),
            about_columns=True,
        )
    before = [i for i in range(word) if i != tag]
    if sentence is None:
        groups = [i for i in before if columns[i].groups_rows and columns[i].kinds > 1]
        sentence = max(groups, key=lambda i: columns[i].kinds, default=None)
    counter = next((i for i in reversed(before) if i != sentence and columns[i].counts_words), None)
    none = ColumnChoice(NO_COLUMN, tr("No tags yet: add a column for them"), for_words=False)
    speaker = named(SPEAKER_NAMES, tag)
    return Roles(
        heading, width, word, tag, sentence, speaker, counter, tuple(values), (*offered, none)
    )


def _word_column(columns: list[ColumnSample], taken: set[int | None]) -> int | None:
    free = [i for i, column in enumerate(columns) if i not in taken and column.filled]
    full = [i for i in free if len(columns[i].filled) > len(columns[i].values) / 2] or free
    textual = [i for i in full if not columns[i].numeric and not columns[i].groups_rows]
    unlabelled = [i for i in textual if not _is_label(columns[i])]
    if any(columns[i].likeness < 0.5 for i in unlabelled):
        textual = unlabelled
    if len(columns) == 2 and full and all(columns[i].likeness >= 0.5 for i in textual[:1]):
        # Numbers beside tags are words.
        textual = sorted({full[0], *textual})
    if not textual:
        return None
    least = min(columns[i].likeness for i in textual)
    most = max(columns[i].kinds for i in textual)
    # Words in capitals look like tags, but outnumber them.
    wordy = [
        i
        for i in textual
        if columns[i].likeness < least + 0.4 or (columns[i].kinds == most and most > 30)
    ]
    most = max(columns[i].kinds for i in wordy)
    word = next(i for i in wordy if columns[i].kinds >= 0.6 * most)
    sentences = [i for i in wordy if holds_sentences(columns[i].filled)]
    return sentences[0] if sentences and not any(columns[i].likeness > 0.5 for i in full) else word


def _is_label(column: ColumnSample) -> bool:
    """Whether it holds identifiers such as `t12`, one for each row."""
    numbered = all(value[-1].isdigit() for value in column.filled)
    return numbered and column.kinds == len(column.filled)


def _tag_columns(columns: list[ColumnSample], word: int, taken: set[int | None]) -> list[int]:
    """The columns that could hold the tags, in order."""
    free = [i for i, column in enumerate(columns) if i not in taken and column.filled]
    if len(columns) == 2 and free == [1]:
        return free
    words = columns[word]
    free = [
        i
        for i in free
        if not (columns[i].numeric or columns[i].chunks or columns[i].features)
        and not (i < word and (columns[i].groups_rows or _is_label(columns[i])))
        and not (columns[i].echoes(words) and not columns[i].familiar)
    ]
    varied = [i for i in free if columns[i].kinds > 1] or free
    best = max((columns[i].likeness for i in varied), default=0)
    if best > 0.3:
        return [i for i in varied if columns[i].likeness >= 0.6 * best]
    return [i for i in varied if 1 < columns[i].kinds <= max(12, 0.5 * words.kinds)]
