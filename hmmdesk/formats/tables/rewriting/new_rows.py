"""The cells of a table's rows after text edits, whatever kind of file holds the table."""

import re
from dataclasses import dataclass

from hmmdesk.formats.core.rewriting.dependencies import ROOT, Edge, rewritten_tree
from hmmdesk.formats.core.rewriting.passages import EditedPassage, WordChange, joined_like
from hmmdesk.formats.core.rewriting.replacement import Obstacle
from hmmdesk.formats.core.rewriting.unused_ids import UnusedIds
from hmmdesk.formats.tables.column_sample import holds_sentences
from hmmdesk.formats.tables.rewriting.table_layout import TableLayout, heads_in
from hmmdesk.translation import tr

_SENTENCE_AND_WORD = re.compile(r"\d\D+\d")
"""A label such as `3-12`, which changes with the sentences too."""


@dataclass(frozen=True)
class NewRow:
    model: int
    """The source word whose row it is shaped like."""
    donor: int | None
    """The model, unless the row is a new one."""
    values: list[str]
    """Empty where nothing is known."""


def rewritten_rows(
    passage: EditedPassage, layout: TableLayout, rows: list[list[str]], labels: UnusedIds
) -> list[NewRow]:
    """`rows` has the cells of each source word, and is as wide as the table."""
    _check(passage, layout, rows)
    tree = rewritten_tree(passage, _edges(passage, layout, rows))
    found = []
    for word, change in enumerate(passage.change_of_new):
        model = tree.donors[change.main] or 0
        values = list(rows[model])
        if word != change.main:
            values = [value * (at in layout.constants) for at, value in enumerate(values)]
        values[layout.roles.word] = passage.new.words[word]
        if not change.one_to_one:
            _divide(layout, change, word, rows, values)
        found.append(NewRow(model, tree.donors[word], values))
    if passage.same_places:
        return found
    for sentence in passage.new.sentences:
        for word in sentence:
            values = found[word].values
            for column, first in layout.counters.items():
                values[column] = str(word - sentence.start + first)
            if layout.head is not None and (edge := tree.edges[word]):
                values[layout.head] = str(0 if edge[0] == ROOT else edge[0] - sentence.start + 1)
                if layout.relation is not None:
                    values[layout.relation] = edge[1]
    if layout.roles.sentence is not None:
        _label(passage, layout, layout.roles.sentence, rows, found, labels)
    return found


def _check(passage: EditedPassage, layout: TableLayout, rows: list[list[str]]) -> None:
    if passage.same_places:
        return
    recounted = not all(change.one_to_one for change in passage.changes)
    serials = [at for at in layout.serials if recounted or _SENTENCE_AND_WORD.search(rows[0][at])]
    for column in (*layout.references, *serials):
        raise _misnumbered(layout, column)
    if (speaker := layout.roles.speaker) is not None:
        for sentence in passage.old.sentences[1:]:
            named = [row[speaker] for row in rows[: sentence.start] if row[speaker]]
            other = named and rows[sentence.start][speaker] not in ("", named[-1])
            if other and not passage.still_opens(sentence.start):
                raise Obstacle(tr("The file gives these sentences different speakers."))


def _misnumbered(layout: TableLayout, column: int) -> Obstacle:
    return Obstacle(
        tr("The numbers in column {column} cannot be kept right.", column=layout.title(column))
    )


def _edges(passage: EditedPassage, layout: TableLayout, rows: list[list[str]]) -> list[Edge | None]:
    if layout.head is None or passage.same_places:
        return [None] * len(rows)
    edges: list[Edge | None] = []
    for sentence in passage.old.sentences:
        heads = heads_in([rows[word][layout.head] for word in sentence], sentence.start)
        if heads is None:
            raise _misnumbered(layout, layout.head)
        for word, edge in zip(sentence, heads, strict=True):
            relation = "" if layout.relation is None else rows[word][layout.relation]
            edges.append(edge and (edge[0], relation))
    return edges


def _divide(
    layout: TableLayout, change: WordChange, word: int, rows: list[list[str]], values: list[str]
) -> None:
    """Share out among the new words what belonged to the source words together."""
    form, sources = values[layout.roles.word], rows[change.old.start : change.old.stop]
    for column in layout.chunks:
        mark = next((row[column] for row in sources if row[column] != "O"), "O")
        values[column] = mark if word == change.new.start or mark in ("O", "") else f"I{mark[1:]}"
    for column in layout.remarks if word == change.main else ():
        values[column] = _together([row[column] for row in sources], form)
    for column in layout.lemmas if word == change.main else ():
        if len(change.new) == 1:
            values[column] = joined_like(form, [row[column] for row in sources])
        elif any(values[column] == row[layout.roles.word] for row in sources):
            values[column] = form


def _together(remarks: list[str], word: str) -> str:
    """As glosses are written: with a hyphen between the parts of one word."""
    filled = [remark for remark in remarks if remark not in ("", "_")]
    return (" " if " " in word else "-").join(filled) or remarks[0]


def _label(
    passage: EditedPassage,
    layout: TableLayout,
    column: int,
    rows: list[list[str]],
    found: list[NewRow],
    labels: UnusedIds,
) -> None:
    olds = [rows[sentence.start][column] for sentence in passage.old.sentences]
    if not passage.same_bounds and holds_sentences(olds):
        raise Obstacle(
            tr(
                "The text in column {column} cannot be divided to match.",
                column=layout.title(column),
            )
        )
    for number, sentence in enumerate(passage.new.sentences):
        if number in passage.heirs:
            label = olds[passage.heirs.index(number)]
        else:
            label = olds[passage.parent(number)]
            label = label and labels.after(label)
        for word in sentence:
            found[word].values[column] = label * (
                word == sentence.start or not layout.labelled_once
            )
