"""Baum-Welch for the textbook model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.inputs.checks import check_labels, check_not_negative
from hmmdesk.engine.inputs.forms import forms_of, look_up
from hmmdesk.engine.inputs.text import Labels, Text
from hmmdesk.engine.numerics.arrays import Floats
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.textbook.em_steps import EStep, check_size, maximise
from hmmdesk.engine.textbook.hmm import HMM

Stop = Literal["converged", "iteration limit", "likelihood fell"]
"""Why Baum-Welch stopped. The likelihood can fall only where the counts are smoothed."""


@dataclass(frozen=True)
class Iteration:
    """A report on the model after `number` iterations. Number 0 is the starting model."""

    number: int
    log_likelihood: float
    """Of the whole text, with its clamped tags."""
    accuracy: float | None = None
    """The share of held-out tags that it gets right, where some were held out."""


Report = Callable[[Iteration], None]


def no_report(iteration: Iteration) -> None:
    """The report of a caller who does not watch."""


@dataclass(frozen=True, eq=False)
class Fit:
    hmm: HMM
    """The likeliest model that was reached."""
    history: tuple[Iteration, ...]
    stopped: Stop


def stop_reason(history: list[Iteration], limit: int, tolerance: float) -> Stop | None:
    """Why to stop after the last iteration in `history`, if at all."""
    if len(history) > 1:
        now = history[-1].log_likelihood
        gain = now - history[-2].log_likelihood
        if gain < -1e-9 * max(1, abs(now)):
            return "likelihood fell"
        if gain <= tolerance * abs(now):
            return "converged"
    return "iteration limit" if len(history) > limit else None


def baum_welch(
    hmm: HMM,
    text: Text,
    labels: Labels | None = None,
    *,
    iterations: int = 50,
    tolerance: float = 1e-5,
    smoothing: float = 0.0,
    report: Report = no_report,
    poll: Poll = no_poll,
) -> Fit:
    """Re-estimate `hmm` from its own expected counts on `text`, clamped by the checked `labels`.

    It has converged when the log likelihood gains no more than `tolerance` of its size.
    `smoothing` is added to every expected count.
    """
    check_not_negative(iterations=iterations, smoothing=smoothing)
    check_size(len(hmm.words), len(hmm.tags))
    forms = forms_of(text)
    columns = look_up(hmm.word_numbers, forms.spellings)
    if (columns < 0).any():
        raise ModelError(f"The model lacks the word '{forms.spellings[int(columns.argmin())]}'.")
    clamps = None
    if labels is not None:
        check_labels(text, labels)
        if labels.tagset != hmm.tags:
            raise ValueError("The labels must have the model's tags.")
        clamps = labels.clamps()
    words = columns[forms.spelling].take(forms.of_word)
    expect = EStep(words, text.starts, clamps, len(hmm.tags), part(poll, 0, 0))

    steps = np.full((len(hmm.tags) + 1, len(hmm.tags) + 1), -np.inf)
    steps[-1, :-1], steps[:-1, :-1], steps[:-1, -1] = hmm.log_start, hmm.log_transition, hmm.log_end
    tables: tuple[Floats, Floats] = steps, np.ascontiguousarray(hmm.log_emission.T)
    earlier = tables
    history: list[Iteration] = []
    while True:
        done = len(history)
        expected = expect(
            *tables, part(poll, done / (iterations + 1), (done + 1) / (iterations + 1))
        )
        history.append(Iteration(done, expected.log_likelihood))
        report(history[-1])
        if stopped := stop_reason(history, iterations, tolerance):
            break
        earlier, tables = tables, maximise(expected, smoothing)
    logs, emission = earlier if stopped == "likelihood fell" else tables
    fitted = HMM(hmm.tags, hmm.words, logs[-1, :-1], logs[:-1, :-1], logs[:-1, -1], emission.T)
    return Fit(fitted, tuple(history), stopped)
