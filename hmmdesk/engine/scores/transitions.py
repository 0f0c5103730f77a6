"""Which tag follows which, and how common words change that."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.inputs.forms import Forms
from hmmdesk.engine.numerics.arrays import Floats, Ints, normalised, row_sums
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, no_poll
from hmmdesk.engine.scores.tag_weights import UNCHECKED, WeightedLabels

_SMOOTHING = 30.0
_WORD_SMOOTHING = 4.5
_PLAIN_SMOOTHING = 0.1
"""Witten-Bell: how many counts the back-off is worth, for each distinct outcome."""
_POWER = 0.75
_WORD_POWER = 0.85
"""The guesser has drawn on the neighbours already, so their say here is damped."""
_WORDS = 2000
_LEAST_USES = 2.0
_CELLS = 1 << 20
"""Which words get states of their own: the commonest, as far as the tables have room."""


@dataclass(frozen=True, eq=False)
class TransitionCounts:
    """Counted pairs of tags. The boundary is the tag after the last."""

    pairs: Floats
    """(tags + 1, tags + 1): a tag, and the next."""
    after: Sparse
    """(folds, tags * (tags + 1)): a word, its tag, and the next tag."""
    before: Sparse
    """The same with the previous tag."""

    @staticmethod
    def empty(folds: int, tags: int) -> "TransitionCounts":
        nothing = Sparse.empty(folds, tags * (tags + 1))
        return TransitionCounts(np.zeros((tags + 1, tags + 1)), nothing, nothing)

    @staticmethod
    def count(forms: Forms, weighted: WeightedLabels, poll: Poll = no_poll) -> "TransitionCounts":
        """Only checked tags count for single words, so that no unchecked tag backs itself."""
        if not (weighted.tags >= 0).any():
            return TransitionCounts.empty(len(forms.folds), weighted.size)
        width = weighted.size + 1
        pairs = np.zeros((width, width))
        sides: list[Sparse] = []
        for side in (1, -1):
            poll(len(sides) / 2)
            words, others, weights = weighted.links(forms, side)
            cells = weighted.tags[words].astype(np.int64) * width + others
            if side > 0:
                pairs += np.bincount(cells, weights, pairs.size).reshape(pairs.shape)
            if weighted.unchecked.any():
                sure = np.flatnonzero(weights == 1)
                words, cells, weights = words[sure], cells[sure], weights[sure]
            poll((len(sides) + 0.5) / 2)
            shape = (len(forms.folds), weighted.size * width)
            sides.append(Sparse.count(forms.fold_of_word[words], cells, weights, shape))
        opening = forms.firsts[weighted.tags[forms.firsts] >= 0]
        pairs[-1] = np.bincount(weighted.tags[opening], weighted.weights[opening], width)
        return TransitionCounts(pairs, *sides)

    def __add__(self, other: "TransitionCounts") -> "TransitionCounts":
        return TransitionCounts(
            self.pairs + other.pairs, self.after + other.after, self.before + other.before
        )


@dataclass(frozen=True, eq=False)
class Transitions:
    """The score of a step from one *state* to the next is a `log_after` plus a `log_before`.

    The first states are the tags and the boundary. Each later one is a tag on one common word.
    """

    log_after: Floats
    """(states, tags + 1): of P(next tag | state) / P(next tag)."""
    log_before: Floats
    """(states, tags + 1): of P(previous tag | state) / P(previous tag | the state's tag)."""
    prior: Floats
    """(tags + 1,): P(tag)."""
    states: Ints
    """(common words + 1, tags + 1): each tag's state. The last row serves all other words."""
    common: Ints
    """(folds,): each word's row in `states`."""
    unweighted: Floats
    """(tags + 1, tags + 1): what is left of a step's score without one unchecked use of it."""

    @staticmethod
    def estimate(
        counts: TransitionCounts, by_fold: Sparse, expected: Floats | None, plain: bool
    ) -> "Transitions":
        """Smooth the counts. `expected` holds soft counts of pairs, for those that are rare."""
        width = len(counts.pairs)
        if expected is None:
            mass = np.append(by_fold.column_totals, counts.pairs[-1].sum()) + 0.5
            prior = mass / mass.sum()
            joint = rarer = np.outer(prior, prior)
        else:
            mass = expected.sum(axis=0) + counts.pairs.sum(axis=0) + 0.5
            prior = mass / mass.sum()
            joint = expected + np.outer(prior, prior) * width
            rarer = joint - np.minimum(expected, 1)
        strength = _PLAIN_SMOOTHING if plain else _SMOOTHING
        weight = _back_off(counts.pairs, strength)
        total = row_sums(counts.pairs) + weight
        following = (counts.pairs + weight * normalised(joint)) / total
        rest = (np.maximum(counts.pairs - UNCHECKED, 0) + weight * rarer / row_sums(joint)) / total
        preceding = _witten_bell(counts.pairs.T, normalised(joint.T), strength)

        uses = counts.after.totals + counts.before.totals
        ranked = np.flatnonzero(uses > (np.inf if plain else _LEAST_USES))
        ranked = ranked[np.argsort(-uses[ranked], kind="stable")[:_WORDS]]
        sides, shape = (counts.after, counts.before), (len(ranked), width - 1)
        after, before = (
            Sparse.count(side.rows, side.columns // width, side.values, shape)
            for side in (each.take(ranked) for each in sides)
        )
        tagged = after + before
        ranked = ranked[tagged.offsets[1:] <= _CELLS // width]
        tagged = tagged.take(np.arange(len(ranked)))
        common = np.full(len(by_fold), len(ranked))
        common[ranked] = np.arange(len(ranked))
        states = np.tile(np.arange(width), (len(ranked) + 1, 1))
        states[tagged.rows, tagged.columns] = width + np.arange(len(tagged.columns))

        def log_ratios(table: Sparse, general: Floats) -> Floats:
            """Witten-Bell over `general`. It is the same for all tags that a state has not met."""
            table = table.take(ranked)
            tags, others = np.divmod(table.columns, width)
            rows = states[table.rows, tags] - width
            size = len(tagged.columns)
            varied = np.bincount(rows, np.minimum(table.values, 1), size)
            weight = _WORD_SMOOTHING * np.maximum(varied, 1)
            unmet = np.log(weight / (weight + np.bincount(rows, table.values, size)))
            met = unmet[rows] + np.log1p(table.values / (weight[rows] * general[tags, others]))
            logs = np.zeros((width + size, width), np.float32)
            logs[width:] = _WORD_POWER * unmet[:, None]
            logs[width + rows, others] = _WORD_POWER * met
            return logs

        log_lift = (np.log(following / prior) * (1 if plain else _POWER)).astype(np.float32)
        log_after = log_ratios(counts.after, following)
        log_after += log_lift.take(np.append(np.arange(width), tagged.columns), axis=0)
        return Transitions(
            log_after,
            log_ratios(counts.before, preceding),
            prior,
            states,
            common,
            (rest / following).astype(np.float32) ** (1 if plain else _POWER),
        )


def _back_off(counts: Floats, strength: float) -> Floats:
    return strength * np.maximum(row_sums(np.minimum(counts, 1)), 1)


def _witten_bell(counts: Floats, general: Floats, strength: float) -> Floats:
    """Rows of probabilities that lean on `general` as far as their outcomes are varied."""
    weight = _back_off(counts, strength)
    return (counts + weight * general) / (row_sums(counts) + weight)
