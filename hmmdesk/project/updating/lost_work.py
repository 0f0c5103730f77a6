"""The work that was on words which the file no longer has."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from hmmdesk.project.annotators import differences
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.updating.basis import NOBODY, Basis, Decided
from hmmdesk.project.updating.text import NOWHERE, MergedText
from hmmdesk.project.updating.values import MergedValues
from hmmdesk.translation import tr

_CONTEXT = 6


class Lost(NamedTuple):
    document: str
    sentence: str
    """Its number before the update."""
    word: str
    what: str
    value: str
    author: str
    context: str


def headings() -> Lost:
    return Lost(
        tr("Document"),
        tr("Sentence"),
        tr("Word"),
        tr("Work"),
        tr("Value"),
        tr("Author"),
        tr("Context"),
    )


def lost_work(
    basis: Basis,
    entry: DocumentEntry,
    merged: MergedText,
    values: Mapping[int, MergedValues],
    decided: Mapping[int, Decided],
) -> list[Lost]:
    """In the order of the text."""
    state, gone = basis.state, np.ones(len(entry.words), np.bool_)
    gone[merged.ours[merged.ours != NOWHERE]] = False
    found = list(_text_edits(state, entry, merged))
    for layer in state.layers:
        authors = decided[layer.id].author
        for at in np.flatnonzero(gone & values[layer.id].work).tolist():
            value = layer.tagset.by_id[int(layer.tags[entry.words[at]])].title
            author = "" if authors[at] == NOBODY else basis.authors[authors[at]]
            found.append((at, layer.title, value, author))
        found += (one for one in _differences(state.on(layer.id), entry) if gone[one[0]])
    for kind, what in ((Mark.FLAG, tr("Flag")), (Mark.NOTE, tr("Note"))):
        texts, ids = state.marks.of(kind), state.corpus.word_ids[entry.words.start :]
        marked = gone & np.isin(ids[: len(gone)], list(texts))
        found += ((at, what, texts[int(ids[at])], "") for at in np.flatnonzero(marked).tolist())
    found.sort(key=lambda one: one[0])
    return [_in_context(state, entry, entry.words[at], *work) for at, *work in found]


_Work = tuple[int, str, str, str]
"""A word of the document, and what a `Lost` says of the work on it."""


def _text_edits(state: ProjectState, entry: DocumentEntry, merged: MergedText) -> Iterator[_Work]:
    for ours, base in merged.lost_edits:
        was = " ".join(merged.matching.old.document.words[base.start : base.stop])
        now = " ".join(state.corpus.spell(entry.words[ours.start : ours.stop]))
        yield ours.start, tr("Text edit"), f"{was} → {now}", ""
    for at in merged.lost_breaks:
        word = entry.words[at]
        split = state.corpus.words_of(state.corpus.sentence_of(word)).start == word
        yield at, tr("Text edit"), tr("Sentence begun") if split else tr("Sentences joined"), ""


def _differences(state: ProjectState, entry: DocumentEntry) -> Iterator[_Work]:
    """What colleagues chose, and she has not settled."""
    for word in state.marks.words(Mark.OTHER_TAG, state.corpus).tolist():
        for other in differences.other_tags(state, word) if word in entry.words else ():
            if other.author != entry.name:
                yield (
                    word - entry.words.start,
                    state.layer.title,
                    other.name_in(state),
                    other.author,
                )


def _in_context(
    state: ProjectState, entry: DocumentEntry, word: int, what: str, value: str, author: str
) -> Lost:
    corpus = state.corpus
    sentence = corpus.sentence_of(word)
    words = corpus.words_of(sentence)
    around = range(max(words.start, word - _CONTEXT), min(words.stop, word + _CONTEXT + 1))
    number, context = sentence - entry.sentences.start + 1, " ".join(corpus.spell(around))
    return Lost(entry.name, str(number), corpus.form(word), what, value, author, context)
