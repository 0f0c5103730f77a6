"""Does Baum-Welch on the untagged text make this tagger better? Held-out tags decide."""

from dataclasses import dataclass, replace

import numpy as np

from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.fitting.reestimation import Reestimation
from hmmdesk.engine.inputs.checks import check_labels, check_not_negative
from hmmdesk.engine.inputs.repeats import first_copies, first_places
from hmmdesk.engine.inputs.text import Labels, Text
from hmmdesk.engine.numerics.arrays import Bools, Ints
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.tagger.tagger import Tagger, tagger_state_of
from hmmdesk.engine.tagger.training import DEFAULTS, Settings, train
from hmmdesk.engine.textbook.baum_welch import Iteration, Report, Stop, no_report, stop_reason

_LEAST_CHECKED = 20
_FOLDS = 5
_ENOUGH_HELD_OUT = 4000
_MOST_WORDS = 1_000_000
"""Further folds are left out when the text, once for each fold, would exceed this."""
_STANDARD_ERRORS = 2.0


@dataclass(frozen=True)
class Refinement:
    history: tuple[Iteration, ...]
    """Number 0 is the tagger without refinement."""
    stopped: Stop
    held_out: int
    """The number of checked tags on which accuracy was measured."""
    current_accuracy: float
    """Of the tagger with the settings as given, which may be refined already."""
    best: Iteration
    """The most accurate of the `history`."""
    helped: bool
    """Whether `best` beats the current tagger by more than chance would explain."""
    iterations: int
    """The value to keep as `Settings.refine`: that of `best` if it helped, else the old one."""


def refine(
    text: Text,
    labels: Labels,
    settings: Settings = DEFAULTS,
    *,
    iterations: int = 8,
    report: Report = no_report,
    poll: Poll = no_poll,
) -> Refinement:
    """Hide some checked tags, train without them, and score each iteration on them."""
    check_labels(text, labels)
    check_not_negative(iterations=iterations)
    checked = labels.clamps() >= 0
    if checked.sum() < _LEAST_CHECKED:
        raise ModelError(
            f"Check at least {_LEAST_CHECKED} words first: they show whether refining helps."
        )
    folds = _folds(text, checked)
    runs, current, unrefined = [], [], []

    def score(tags: Ints, hidden: Bools) -> Bools:
        right: Bools = tags[hidden] == labels.tags[hidden]
        return right

    for done, hidden in enumerate(folds):
        share = part(poll, 0.3 * done / len(folds), 0.3 * (done + 1) / len(folds))
        tags, checked = np.where(hidden, -1, labels.tags), labels.checked & ~hidden
        rest = Labels(labels.tagset, tags, checked, closed=labels.closed)
        tagger = train(text, rest, replace(settings, refine=0), poll=part(share, 0, 0.5))
        unrefined.append(score(tagger.best(rest, poll=part(share, 0.5, 0.6))[0], hidden))
        runs.append(
            (Reestimation(tagger_state_of(tagger), rest, part(share, 0.6, 0.7)), rest, hidden)
        )
        if settings.refine:
            tagger = train(text, rest, settings, poll=part(share, 0.7, 0.9))
            current.append(score(tagger.best(rest, poll=part(share, 0.9, 1))[0], hidden))

    history: list[Iteration] = []
    results = [np.concatenate(unrefined)]
    steps = (iterations + 1) * len(runs)
    while True:
        likelihoods, right = [], []
        for done, (run, rest, hidden) in enumerate(runs, len(history) * len(runs)):
            share = part(part(poll, 0.3, 1), done / steps, (done + 1) / steps)
            if history:
                tagger = Tagger(run.tagger_state())
                right.append(score(tagger.best(rest, poll=part(share, 0, 0.5))[0], hidden))
            likelihoods.append(run.step(part(share, 0.5, 1)))
        if history:
            results.append(np.concatenate(right))
        history.append(
            Iteration(len(history), float(np.mean(likelihoods)), float(results[-1].mean()))
        )
        report(history[-1])
        if stopped := stop_reason(history, iterations, 1e-5):
            break

    before = np.concatenate(current or unrefined)
    best = int(np.argmax([each.sum() for each in results]))
    # A sign test: only the words on which the two taggers differ tell them apart.
    won, lost = int((results[best] & ~before).sum()), int((before & ~results[best]).sum())
    helped = won - lost > _STANDARD_ERRORS * (won + lost) ** 0.5
    return Refinement(
        tuple(history),
        stopped,
        len(before),
        float(before.mean()),
        history[best],
        helped,
        best if helped else settings.refine,
    )


def _folds(text: Text, checked: Bools) -> list[Bools]:
    """Masks (words,) of the checked tags to hide in turn: by sentence, if there are enough.

    Identical sentences are hidden together.
    """
    words = np.flatnonzero(checked)
    sentences = first_copies(text)[np.searchsorted(text.starts, words, "right") - 1]
    units = np.unique(sentences, return_inverse=True)[1]
    if units.max() < _FOLDS:
        units = np.unique(first_places(text)[words], return_inverse=True)[1]
    if units.max() < _FOLDS - 1:
        units = np.arange(len(words))
    needed = -(-_ENOUGH_HELD_OUT * _FOLDS // len(words))
    folds = []
    for fold in range(min(_FOLDS, needed, max(1, _MOST_WORDS // len(checked)))):
        hidden = np.zeros_like(checked)
        hidden[words[units % _FOLDS == fold]] = True
        folds.append(hidden)
    return folds
