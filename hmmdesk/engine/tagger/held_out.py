"""What models that have not seen a stored tag make of its word."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hmmdesk.engine.decoding.decoder import Decoder
from hmmdesk.engine.fitting.tagger_state import TaggerState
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
_MANY_TAGS = 64
_MANY_CELLS = 100_000
"""With more tags than the one, and more tagged words times tags than the other, the guesser is too
slow to fit for every share. One model then forgets each share in turn."""
_REMEMBERED = 1.0
"""The log odds by which such a model still favours a stored tag. Fitted to planted slips."""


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
    source, tags = _Source(text, labels, settings), len(labels.tagset)
    slow = tags > _MANY_TAGS and np.count_nonzero(had.lengths) * tags > _MANY_CELLS
    if slow and not settings.plain:
        whole = train(text, labels, settings, poll=part(poll, 0.02, 0.5))
        source, poll = replace(source, whole=tagger_state_of(whole)), part(poll, 0.5, 1)
    shares = np.where(judged, by_word, -1)
    for words, rows in _held_out(source, shares, None, part(poll, 0.02, 0.5)):
        stored = np.arange(rows.shape[1]) == labels.tags[words, None]
        rows[closed & (had.take(types[words]).dense() == 0)] = -np.inf
        options[words] = np.argsort(np.where(stored, -np.inf, -rows), axis=1)[:, :width]
        logs[words], views[words] = np.take_along_axis(rows, options[words], 1), 1
    shares, doubted = np.where(judged, by_sentence, -1), views > 0
    for words, rows in _held_out(source, shares, doubted, part(poll, 0.5, 1)):
        logs[words] += np.take_along_axis(rows, options[words], 1)
        views[words] += 1

    words = np.flatnonzero(doubted & np.isfinite(logs[:, 1]))
    chances = normalised(np.exp(logs[words] / views[words, None], dtype=np.float64))
    rivals = 1 + chances[:, 1:].argmax(axis=1)
    return HeldOut(words, options[words, rivals], chances[:, 1:].max(axis=1), chances[:, 0])


@dataclass(frozen=True, eq=False)
class _Source:
    """Where the models come from."""

    text: Text
    labels: Labels
    settings: Settings
    whole: TaggerState | None = None
    """One that has learnt all the tags and is to forget some, in place of training anew."""

    def decoder(self, rest: Labels, poll: Poll) -> Decoder:
        """One that knows only the `rest` of the tags."""
        if self.whole is None:
            return tagger_state_of(train(self.text, rest, self.settings, poll=poll)).decoder
        return self.whole.forgetting(rest, poll).decoder


def _held_out(
    source: _Source, shares: Ints, wanted: Bools | None, poll: Poll
) -> Iterator[tuple[Ints, Floats]]:
    """Words and their log posteriors (words, tags), from a model without their share's tags.

    `shares` (words,) is -1 for a tag that is never hidden. Unless `wanted` (words,) says otherwise,
    only the words that the model has doubts of are given.
    """
    labels, count = source.labels, int(shares.max()) + 1
    for share in range(count):
        watch, hidden = part(poll, share / count, (share + 1) / count), shares == share
        tags = np.where(hidden, np.int16(-1), labels.tags)
        if not hidden.any() or tags.max() < 0:
            continue
        # Classes are left open, or hiding a rare word's tags would put it out of its own.
        rest = Labels(labels.tagset, tags, labels.checked & ~hidden)
        decoder = source.decoder(rest, part(watch, 0, 0.8))
        best, chances = decoder.best(rest.clamps(), part(watch, 0.8, 0.9))
        doubted = (best != labels.tags) | (chances < _AGREED) if wanted is None else wanted
        words = np.flatnonzero(hidden & doubted)
        # Stored neighbours say more, but one slip among them would throw doubt on the next word.
        stored = np.where(labels.tags >= 0, labels.tags, best)
        for block in blocks(len(words), len(labels.tagset)):
            watch(0.9 + 0.1 * block.start / len(words))
            rows = [decoder.between(words[block], around) for around in (stored, best)]
            logs = (rows[0] + rows[1]) / 2
            if source.whole is not None:
                logs[np.arange(len(logs)), labels.tags[words[block]]] -= _REMEMBERED
            yield words[block], logs
