"""The changes that put other sentences in the place of some, and keep their flags and notes."""

from collections.abc import Sequence
from itertools import chain, count, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.history.actions import put_marks
from hmmdesk.project.history.changes import SwapMarks
from hmmdesk.project.history.swap_sentences import SwapSentences
from hmmdesk.project.state.marks import JOINER, Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.words import Sentences, Words

Swap = tuple[SwapSentences, list[SwapMarks]]


class Replacement(NamedTuple):
    sentences: range
    """Neighbours in the corpus."""
    lengths: Sequence[int]
    """Of the sentences that take their place."""


def replaced(state: ProjectState, replacements: Sequence[Replacement]) -> Sentences:
    return Sentences.at(state, [at for one in replacements for at in one.sentences])


def replace_sentences(
    state: ProjectState,
    replacements: Sequence[Replacement],
    before: Sentences,
    words: Words,
    heir: int | None = None,
) -> Swap:
    """For replacements in one document, given in order, with all their old and new words.

    The flags and notes of words that go are moved to the word that takes their place, or
    to the one whose id is `heir`.
    """
    corpus, fresh = state.corpus, count(state.corpus.next_sentence)
    places: list[int] = []
    ids: list[int] = []
    lengths: list[int] = []
    old_firsts, new_firsts = [], []
    done = 0
    for sentences, new in replacements:
        old_firsts.append(done)
        new_firsts.append(len(lengths))
        first = before.places[done] + len(lengths) - done
        places += range(first, first + len(new))
        ids += islice(chain(before.ids[done : done + len(sentences)], fresh), len(new))
        lengths += new
        done += len(sentences)
    after = Sentences(places, ids, lengths, words)
    old_starts = np.cumsum([0, *before.lengths])[old_firsts]
    new_starts = np.cumsum([0, *lengths])[new_firsts]
    gone, heirs = _heirs(before.words.rows["id"], old_starts, words.rows["id"], new_starts)
    if heir is not None:
        heirs[:] = heir
    moves = (_inherited(state, kind, gone, heirs) for kind in (Mark.FLAG, Mark.NOTE))
    swap = SwapSentences(corpus.document_of(replacements[0].sentences.start).id, before, after)
    return swap, [move for move in moves if move.before or move.after]


def _heirs(
    old: NDArray[np.int32],
    old_starts: NDArray[np.int64],
    new: NDArray[np.int32],
    new_starts: NDArray[np.int64],
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The ids of the words that go, and of the nearest before each that stays.

    Where a replacement has none such, its first new word is the heir.
    """
    stays = np.isin(old, new)
    heirs, known = old.copy(), stays.copy()
    heirs[old_starts] = np.where(stays[old_starts], old[old_starts], new[new_starts])
    known[old_starts] = True
    nearest = np.maximum.accumulate(np.arange(len(old)) * known)
    return old[~stays], heirs[nearest[~stays]]


def _inherited(
    state: ProjectState, kind: Mark, gone: NDArray[np.int32], heirs: NDArray[np.int32]
) -> SwapMarks:
    had = state.marks.of(kind)
    marked = np.isin(gone, list(had))
    texts: dict[int, str | None] = {}
    for word, heir in sorted(zip(gone[marked].tolist(), heirs[marked].tolist(), strict=True)):
        texts[heir] = JOINER.join(filter(None, (texts.get(heir, had.get(heir)), had[word])))
        texts[word] = None
    return put_marks(state, kind, texts)
