"""Tagging sentences with models that have not seen their tags."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels, Model, Settings, Tagger, Text, train
from hmmdesk.engine.inputs.repeats import first_copies
from hmmdesk.engine.tagger.baseline import commonest_tags
from hmmdesk.progress import Progress, stage, step


@dataclass(frozen=True, eq=False)
class Predictions:
    """Each array is (words,). Tags are places in the labels' tagset."""

    tags: NDArray[np.signedinteger]
    chances: NDArray[np.float32]
    seen: NDArray[np.bool_]
    """Whether the model had a tag for the word from elsewhere."""
    looked_up: NDArray[np.signedinteger]
    """The baseline: the word's commonest tag."""


def predictions_of(
    tagger: Tagger, model: Model, labels: Labels | None, progress: Progress
) -> Predictions:
    text = tagger.text
    best, chances = tagger.best(labels, poll=progress)
    usual = commonest_tags(model, text.vocabulary).astype(np.int16)
    return Predictions(best, chances, tagger.seen[text.words], usual[text.words])


def sentences_with(text: Text, words: NDArray[np.bool_]) -> NDArray[np.integer]:
    """The different sentences that hold any of these words (words,), each by its first copy."""
    return np.unique(
        first_copies(text)[np.diff(np.flatnonzero(words).searchsorted(text.starts)) > 0]
    )


def fold_numbers(
    text: Text, labels: Labels, scored: NDArray[np.bool_], folds: int
) -> NDArray[np.int32]:
    """(words,). A fold takes runs of sentences: neighbours share too many words for a fair test.

    It has one run of those with `scored` words (words,), and one of the others with unchecked tags.
    Identical sentences go together. Checked words outside the first kind get -1: they only teach.
    """
    tested, firsts = sentences_with(text, scored), first_copies(text)
    unchecked = np.setdiff1d(sentences_with(text, (labels.tags >= 0) & ~labels.checked), tested)
    numbers = np.zeros(len(text.lengths), np.int32)
    for sentences in (tested, unchecked):
        for fold, run in enumerate(np.array_split(sentences, folds)):
            numbers[run] = fold
    teaching = labels.checked & np.repeat(~np.isin(firsts, tested), text.lengths)
    return np.where(teaching, np.int32(-1), np.repeat(numbers[firsts], text.lengths))


def without(labels: Labels, hidden: NDArray[np.bool_]) -> Labels:
    tags = np.where(hidden, np.int16(-1), labels.tags)
    return replace(labels, tags=tags, checked=labels.checked & ~hidden)


def predict(
    text: Text, labels: Labels, settings: Settings, hidden: NDArray[np.bool_], progress: Progress
) -> Predictions:
    """Learn with the tags of the `hidden` words (words,) taken away, and tag every word."""
    shown = without(labels, hidden)
    tagger = train(text, shown, settings, poll=stage(progress, 0, 0.8))
    return predictions_of(tagger, tagger.model(), shown, stage(progress, 0.8, 1))


def cross_predict(
    text: Text, labels: Labels, settings: Settings, numbers: NDArray[np.int32], progress: Progress
) -> Predictions:
    """Each word as tagged by a model that saw no tag of its fold in `numbers` (words,)."""
    return fold_by_fold(partial(predict, text, labels, settings), numbers, progress)


def fold_by_fold(
    predict_hidden: Callable[[NDArray[np.bool_], Progress], Predictions],
    numbers: NDArray[np.int32],
    progress: Progress,
) -> Predictions:
    folds = int(numbers.max()) + 1
    whole = predict_hidden(numbers == 0, step(progress, 0, folds))
    for fold in range(1, folds):
        hidden = numbers == fold
        part = predict_hidden(hidden, step(progress, fold, folds))
        for target, source in zip(vars(whole).values(), vars(part).values(), strict=True):
            target[hidden] = source[hidden]
    return whole
