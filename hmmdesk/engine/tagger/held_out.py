"""What models that have not seen a stored tag make of its word."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.text import Labels, Text
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, blocks, normalised
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.scores.tag_weights import WeightedLabels
from hmmdesk.engine.tagger.tagger import tagger_state_of
from hmmdesk.engine.tagger.training import Settings, train

_FOLDS = 5
_LARGE_FOLDS = 3
_LARGE = 150_000
"""With so many tags, two thirds of them make nearly as good a model as four fifths."""
_RARE = 20
_AGREED = 0.9
"""A tag of which the first model is so sure is not put to the second."""
_RIVALS = 4


@dataclass(frozen=True, eq=False)
class HeldOut:
    """The words whose tags are open to doubt. Each array is (those words,)."""

    words: Ints
    rivals: Ints
    """The likeliest tag other than the stored one."""
    for_rival: Floats
    for_stored: Floats
    """The probabilities of the two."""


def held_out_posteriors(
    text: Text, labels: Labels, judged: Bools, settings: Settings, poll: Poll
) -> HeldOut:
    """Judge the tags of the `judged` words (words,), which are hidden a share at a time, twice.

    The first time, a rare word loses all its tags at once, since a mistake that is made every time
    would back itself. The second time, whole sentences are hidden.
    """
    forms = forms_of(text, part(poll, 0, 0.02))
    types = forms.fold_of_word
    size, width = len(types), min(1 + _RIVALS, len(labels.tagset))
    if width < 2 or not judged.any():
        return HeldOut(*np.zeros((2, 0), np.int64), *np.zeros((2, 0)))
    folds = _FOLDS if judged.sum() < _LARGE else _LARGE_FOLDS
    # A rare word's checked tags stay in view while its unchecked ones are judged.
    by_word = np.where(
        np.bincount(types)[types] <= _RARE,
        (types + labels.checked) % folds,
        np.arange(size) * folds // size,
    )
    by_sentence = np.repeat(np.arange(len(text.lengths)) % folds, text.lengths)

    options, logs = np.zeros((size, width), np.int16), np.zeros((size, width), np.float32)
    views = np.zeros(size, np.uint8)
    closed = np.array([tag in labels.closed for tag in labels.tagset])
    had = WeightedLabels.of(forms, labels).by_form(forms).pooled(forms.fold, len(forms.folds))
    shares = np.where(judged, by_word, -1)
    for words, rows in _held_out(text, labels, shares, None, settings, part(poll, 0.02, 0.5)):
        stored = np.arange(rows.shape[1]) == labels.tags[words, None]
        rows[closed & (had.take(types[words]).dense() == 0)] = -np.inf
        options[words] = np.argsort(np.where(stored, -np.inf, -rows), axis=1)[:, :width]
        logs[words], views[words] = np.take_along_axis(rows, options[words], 1), 1
    shares, doubted = np.where(judged, by_sentence, -1), views > 0
    for words, rows in _held_out(text, labels, shares, doubted, settings, part(poll, 0.5, 1)):
        logs[words] += np.take_along_axis(rows, options[words], 1)
        views[words] += 1

    words = np.flatnonzero(doubted & np.isfinite(logs[:, 1]))
    chances = normalised(np.exp(logs[words] / views[words, None], dtype=np.float64))
    rivals = 1 + chances[:, 1:].argmax(axis=1)
    return HeldOut(words, options[words, rivals], chances[:, 1:].max(axis=1), chances[:, 0])


def _held_out(
    text: Text, labels: Labels, shares: Ints, wanted: Bools | None, settings: Settings, poll: Poll
) -> Iterator[tuple[Ints, Floats]]:
    """Words and their log posteriors (words, tags), from a model without their share's tags.

    `shares` (words,) is -1 for a tag that is never hidden. Unless `wanted` (words,) says otherwise,
    only the words that the model has doubts of are given.
    """
    count = int(shares.max()) + 1
    for share in range(count):
        watch, hidden = part(poll, share / count, (share + 1) / count), shares == share
        tags = np.where(hidden, np.int16(-1), labels.tags)
        if not hidden.any() or tags.max() < 0:
            continue
        # Classes are left open, or hiding a rare word's tags would put it out of its own.
        rest = Labels(labels.tagset, tags, labels.checked & ~hidden)
        tagger = train(text, rest, settings, poll=part(watch, 0, 0.8))
        best, chances = tagger.best(rest, poll=part(watch, 0.8, 0.9))
        doubted = (best != labels.tags) | (chances < _AGREED) if wanted is None else wanted
        words = np.flatnonzero(hidden & doubted)
        decoder = tagger_state_of(tagger).decoder
        # Stored neighbours say more, but one slip among them would throw doubt on the next word.
        stored = np.where(labels.tags >= 0, labels.tags, best)
        for block in blocks(len(words), len(labels.tagset)):
            watch(0.9 + 0.1 * block.start / len(words))
            rows = [decoder.between(words[block], around) for around in (stored, best)]
            yield words[block], (rows[0] + rows[1]) / 2
