"""Learning how far to trust each column, from stored tags that are hidden a share at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hmmdesk.engine.decoding.decoder import ROUGH
from hmmdesk.engine.fitting.tagger_state import TaggerState
from hmmdesk.engine.given.value_scores import (
    MEASURES,
    OF_THE_WORD,
    USUAL_WEIGHTS,
    SuggestedTags,
    ValueScores,
    logs_of,
)
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, batches, offsets_of, ranges
from hmmdesk.engine.numerics.logspace import log_normalised
from hmmdesk.engine.polling import Poll, part

_FOLDS = 3
_MOST_CELLS = 150_000
_ENOUGH = 1500
"""A few weights need no more held-out words times tags than that, or than so many words."""
_PENALTY = 12.0
_STEPS = 25
_LEAST_GAIN = 12.0
"""The log likelihood that a column's values must add to have any say."""
_BATCH_CELLS = 1 << 14


@dataclass(frozen=True, eq=False)
class ColumnWeights:
    weights: Floats
    """(columns, measures): each column's, as if it were the only one. Zeros for a useless one."""
    shares: Floats
    """(columns,): how much of that it keeps where others speak too, and may say the same."""


def suggested_tags(tagger_state: TaggerState, labels: Labels, poll: Poll) -> SuggestedTags:
    tags, chances = tagger_state.decoder.best(labels.clamps(), poll)
    return tags, np.where(labels.tags < 0, chances, np.float32(0))


def posteriors_of(
    tagger_state: TaggerState, labels: Labels, wanted: Bools, poll: Poll
) -> Iterator[tuple[Ints, Floats]]:
    """The `wanted` words in batches, with their posteriors (words, tags) from the words alone."""
    text, decoder = tagger_state.text, tagger_state.decoder
    sentences = np.flatnonzero(np.diff(np.flatnonzero(wanted).searchsorted(text.starts)))
    size = _BATCH_CELLS // len(labels.tagset)
    for batch in batches(offsets_of(text.lengths[sentences]), size):
        poll(batch.start / len(sentences))
        lengths = text.lengths[sentences[batch]]
        words = ranges(text.starts[sentences[batch]], lengths)
        scores = decoder.emissions.rows(tagger_state.components.forms.of_word[words])
        rows = decoder.rows(words, lengths, labels.clamps(words), scores, least=ROUGH)[1]
        yield words[wanted[words]], rows[wanted[words]]


def fit_weights(
    tagger_state: TaggerState, labels: Labels, evidence: Sequence[ValueScores], poll: Poll
) -> ColumnWeights:
    columns = [each.column for each in evidence]
    weights, shares = np.zeros((len(columns), MEASURES)), np.ones(len(columns))
    found = list(_held_out(tagger_state, labels, evidence, part(poll, 0, 0.8)))
    if not found:
        return ColumnWeights(weights, shares)
    words = np.concatenate([each[0] for each in found])
    logs = np.concatenate([each[1] for each in found])
    truth, mass = labels.tags[words], np.minimum(tagger_state.weighted.weights[words], 1)
    says = np.zeros((len(columns), *logs.shape), np.float32)
    filled = np.stack([column.filled[words] for column in columns])
    for index, own in enumerate(filled):
        poll(0.8 + 0.2 * index / len(columns))
        measures = np.concatenate([each[2][index] for each in found], axis=1)
        cases = (logs[own], truth[own], mass[own])
        fitted, likelihood = _maximise(measures, np.array([*USUAL_WEIGHTS.values()]), *cases)
        # Fitted from its own optimum, the rival without the values bears next to no penalty.
        rival = _maximise(measures[:OF_THE_WORD], np.zeros(OF_THE_WORD), *cases)[0]
        without = _maximise(measures[:OF_THE_WORD], rival, *cases)[1]
        if likelihood - without > _LEAST_GAIN:
            weights[index] = fitted
            says[index, own] = np.einsum("m,mwt->wt", fitted, measures)
    several = filled[weights.any(axis=1)].sum(axis=0) > 1
    shares /= np.sqrt(max(1, weights.any(axis=1).sum()))
    cases = (logs[several], truth[several], mass[several])
    return ColumnWeights(weights, _maximise(says[:, several], shares, *cases)[0])


def _held_out(
    tagger_state: TaggerState, labels: Labels, evidence: Sequence[ValueScores], poll: Poll
) -> Iterator[tuple[Ints, Floats, list[Floats]]]:
    """Words, their log posteriors and each column's measures, all without the words' own tags.

    A share is a run of the text, so that it has as many new words as a new passage would.
    """
    filled = np.logical_or.reduce([each.column.filled for each in evidence])
    cases = np.flatnonzero(filled & (labels.tags >= 0))
    if len(cases) < _FOLDS:
        return
    most = max(_ENOUGH, _MOST_CELLS // len(labels.tagset)) // _FOLDS
    for fold, run in enumerate(np.array_split(cases, _FOLDS)):
        watch = part(poll, fold / _FOLDS, (fold + 1) / _FOLDS)
        hidden = np.zeros(len(filled), np.bool_)
        hidden[run[:most]] = True
        tags = np.where(hidden, np.int16(-1), labels.tags)
        rest = replace(labels, tags=tags, checked=labels.checked & ~hidden)
        blind = tagger_state.forgetting(rest, part(watch, 0, 0.1))
        suggested = suggested_tags(blind, rest, part(watch, 0.1, 0.4))
        fitting = part(watch, 0.4, 0.4)
        unaware = [
            ValueScores.fit(
                each.column,
                each.tagger.forgetting(rest, fitting),
                blind.weighted,
                suggested,
                fitting,
            )
            for each in evidence
        ]
        for words, rows in posteriors_of(blind, rest, hidden, part(watch, 0.4, 1)):
            logs, measures = logs_of(rows), []
            for each in unaware:
                own = each.column.filled[words]
                measures.append(each.measures(rest, words[own], logs[own]))
            yield words, logs, measures


def _maximise(
    measures: Floats, centre: Floats, logs: Floats, truth: Ints, mass: Floats
) -> tuple[Floats, float]:
    """Newton's method for a conditional logit: the weights, and their penalised log likelihood.

    The weighted `measures` (measures, words, tags) are added to `logs` (words, tags). Each word has
    its `truth` and counts for its `mass`. The penalty pulls the weights toward `centre`.
    """
    words = np.arange(len(truth))
    # Measured from the true tag's, the sums below do not cancel in single precision.
    measures = measures - measures[:, words, truth, None]

    def judged(weights: Floats) -> tuple[Floats, float]:
        rows = log_normalised(logs + np.einsum("m,mwt->wt", weights.astype(np.float32), measures))
        likelihood = (mass * rows[words, truth]).sum(dtype=np.float64)
        return rows, float(likelihood - _PENALTY / 2 * np.square(weights - centre).sum())

    weights = centre
    rows, likelihood = judged(weights)
    for _ in range(_STEPS):
        weighted = measures * np.exp(rows)
        means = weighted.sum(axis=2, dtype=np.float64)
        weighted *= mass[:, None]
        curvature = np.einsum("mwt,nwt->mnw", weighted, measures).sum(axis=2, dtype=np.float64)
        curvature -= np.einsum("mw,nw->mn", means * mass, means)
        slope = -(means * mass).sum(axis=1) - _PENALTY * (weights - centre)
        step = np.linalg.solve(curvature + _PENALTY * np.eye(len(weights)), slope)
        while step @ slope > 0.01 and (tried := judged(weights + step))[1] < likelihood:
            step /= 2
        if step @ slope <= 0.01:
            break
        weights, (rows, likelihood) = weights + step, tried
    return weights, likelihood
