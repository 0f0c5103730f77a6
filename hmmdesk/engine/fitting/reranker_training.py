"""Fitting the reranker to the HMM's mistakes on checked words, each judged without its own tag."""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.decoding.chain import Chain
from hmmdesk.engine.decoding.decoder import RerankerInput
from hmmdesk.engine.fitting.tagger_state import TaggerState
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, blocks, offsets_of, ranges
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.scores.reranker import CELLS, UNIT, Reranker

_LEAST_CHECKED = 300
_MOST_WORDS = 300_000
"""Beyond this, an even sample of the sentences is taken."""
_FOLDS = 3
_PENALTY = 4.5
_INFORMED_PENALTY = 15.0
"""A starting model's reranker rests on more tags than a young project has."""
_STEPS = 12
_RATE = 0.15
_MOMENTUM = 0.4


def fit_reranker(
    tagger_state: TaggerState, labels: Labels, reranker: Reranker, poll: Poll
) -> Reranker:
    """`reranker` with what the checked tags add to it."""
    clamps = labels.clamps()
    if (clamps >= 0).sum() < _LEAST_CHECKED:
        return reranker
    cases: list[tuple[Ints, Floats, Ints, Bools]] = []
    for doubts in _held_out(tagger_state, labels, part(poll, 0, 0.6)):
        truth = clamps[doubts.words]
        options = doubts.options
        right = options.columns == truth[options.rows]
        usable = options.rows[right]
        cells = ranges(options.offsets[usable], options.lengths[usable])
        options = options.take(usable)
        found = doubts.found[:, usable].take(options.rows, axis=1) + reranker.slots[options.columns]
        offsets = options.values + reranker.scores(doubts.found[:, usable], options)
        cases.append((found, offsets, options.rows, right[cells]))
    penalty = _INFORMED_PENALTY if reranker.table.any() else _PENALTY
    return _descend(reranker, cases, penalty, part(poll, 0.6, 1))


def _held_out(tagger_state: TaggerState, labels: Labels, poll: Poll) -> list[RerankerInput]:
    """The doubtful words of sentences with checked tags, as if those tags were not there."""
    text, clamps = tagger_state.text, labels.clamps()
    sentences = np.flatnonzero(np.diff(np.searchsorted(np.flatnonzero(clamps >= 0), text.starts)))
    sentences = sentences[:: 1 + int(text.lengths[sentences].sum()) // _MOST_WORDS]
    words = ranges(text.starts[sentences], text.lengths[sentences])
    rows = np.zeros(len(clamps), np.int64)
    candidates, forms, rows[words] = _without_own_tags(
        tagger_state, words, clamps, part(poll, 0, 0.2)
    )
    doubts = []
    for fold in range(_FOLDS):
        share = part(part(poll, 0.2, 1), fold / _FOLDS, (fold + 1) / _FOLDS)
        chosen = sentences[fold::_FOLDS]
        lengths = text.lengths[chosen]
        words, starts = ranges(text.starts[chosen], lengths), offsets_of(lengths)
        tags = labels.tags.copy()
        tags[words] = -1
        rest = tagger_state.recount(replace(labels, tags=tags), part(share, 0, 0.5))
        decoder = replace(tagger_state.decoder, transitions=rest.decoder.transitions)
        choices = decoder.choices(candidates, forms)
        for batch in choices.batches(starts, rows[words]):
            share(0.5 + 0.5 * batch.start / len(chosen))
            own = words[starts[batch.start] : starts[batch.stop]]
            found = decoder.first_pass(Chain(choices, rows[own], lengths[batch], None))[2]
            doubts.append(replace(found, words=own[found.words]))
    return doubts


def _without_own_tags(
    tagger_state: TaggerState, words: Ints, clamps: Ints, poll: Poll
) -> tuple[Sparse, Ints, Ints]:
    """Candidates for each distinct form and checked tag among `words`, their forms, and each
    word's row.
    """
    decoder, size = tagger_state.decoder, len(tagger_state.tagset)
    worth = tagger_state.components.worth(tagger_state.components.weighted)
    codes = decoder.emissions.forms.of_word[words] * (size + 1) + clamps[words] + 1
    codes, rows = np.unique(codes, return_inverse=True)
    forms, tags = np.divmod(codes, size + 1)
    parts = []
    for block in blocks(len(forms), size):
        poll(block.start / len(forms))
        without = (tags[block, None] - 1 == np.arange(size)).astype(np.float32)
        if worth is not None:
            without *= worth[decoder.emissions.forms.fold[forms[block]], None]
        parts.append(decoder.emissions.likely(forms[block], without))
    return Sparse.stack(parts), forms, rows


def _descend(
    reranker: Reranker, cases: list[tuple[Ints, Floats, Ints, Bools]], penalty: float, poll: Poll
) -> Reranker:
    """Adagrad on the likelihood of the right tags.

    Each batch of `cases` has, for each option: its cells (reranker, options), its score so far, its
    word, and whether it is right.
    """
    used = np.zeros(CELLS, np.bool_)
    for found, *_ in cases:
        used[found] = True
    cells = np.flatnonzero(used)
    numbers = np.zeros(CELLS, np.int32)
    numbers[cells] = np.arange(len(cells))
    for found, *_ in cases:
        found[:] = numbers.take(found)
    weights, speed = np.zeros((2, len(cells)), np.float32)
    squares = np.full(len(cells), 0.3, np.float32)
    for step in range(_STEPS):
        gradient = penalty * weights
        for found, offsets, words, right in cases:
            poll(step / _STEPS)
            chances = np.exp(offsets + weights.take(found).sum(axis=0))
            errors = (chances / np.bincount(words, chances).take(words) - right).astype(np.float32)
            for row in found:
                np.add.at(gradient, row, errors)
        squares += gradient * gradient
        speed = _MOMENTUM * speed + gradient / np.sqrt(squares)
        weights -= _RATE * speed
    table = reranker.table.copy()
    table[cells] = np.clip(table[cells] + np.rint(weights / UNIT), -127, 127)
    return Reranker(table, reranker.slots)
