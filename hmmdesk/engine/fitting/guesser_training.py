"""Fitting the guesser to a text, in two rounds.

The first round knows only spelling. Its guesses give every word's neighbours a rough tag, and the
second round learns from those contexts as well.
"""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.fitting.components import Components
from hmmdesk.engine.inputs.forms import Forms
from hmmdesk.engine.inputs.spelling import PREFIX, SUFFIX
from hmmdesk.engine.model.parameters import Statistics
from hmmdesk.engine.numerics.arrays import (
    Bools,
    Floats,
    Ints,
    blocks,
    normalised,
    product,
    row_sums,
    sum_of_rows,
)
from hmmdesk.engine.numerics.regression import Regression, Weights
from hmmdesk.engine.numerics.sparse import SegmentSum, Sparse
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.scores.emissions import Lexicon
from hmmdesk.engine.scores.guesser import Guesser, Guesses, coarse_classes

_MOST_CELLS = 5_000_000
"""Words times tags in one fit. Beyond that, an even sample of the words is taken."""
_STEPS = (8, 20)
_COMMON = 0.6
_LIST_WEIGHT = 0.4
_CLASS_WEIGHT = 0.2
"""What a common word, a listed word and a word of a named class teach, against a rare one."""
_AFFIXES = [PREFIX + 1, PREFIX + 2, PREFIX + 3, SUFFIX + 1, SUFFIX + 2, SUFFIX + 3, SUFFIX + 4]
_AFFIX_SCALE = 1.5
_AFFIX_SHRINK = 8.0


def with_guesser(components: Components, counted: Statistics, poll: Poll) -> Components:
    """The components with a guesser, and with its guesses for every form of the text."""
    forms, statistics = components.forms, components.settled + counted
    lexicon, guesser = statistics.lexicon, components.start.guesser
    taught = counted.lexicon.by_form
    if guesser is None:
        totals = lexicon.by_fold.column_totals
        guesser = Guesser.blank(coarse_classes(statistics.neighbours.pairs, totals))
        listed = lexicon.listed.scaled(_LIST_WEIGHT / np.maximum(lexicon.listed.totals, 1) ** 2)
        classed = lexicon.classed.scaled(np.full(len(listed), _CLASS_WEIGHT))
        taught = lexicon.by_form + (listed + classed).take(forms.fold)
    poll(0.0)
    cases = np.flatnonzero(taught.lengths)
    room = _MOST_CELLS // taught.width
    if len(cases) > room:
        cases = cases[np.arange(room) * len(cases) // room]
    contexts = _Contexts(forms, lexicon, statistics.context_counts, len(guesser.usual))
    if len(cases):
        informed = components.start.guesser is not None
        guesser, guesses = _fit(guesser, informed, contexts, cases, taught.take(cases), poll)
    else:
        guesses = _apply(guesser, contexts, poll)
    gathered = replace(components.gathered, context_counts=contexts.own)
    return replace(components, gathered=gathered, guesser=guesser, guesses=guesses)


class _Contexts:
    """The contexts of the words in the text, filled in between the two rounds."""

    def __init__(
        self, forms: Forms, lexicon: Lexicon, inherited: Floats | None, width: int
    ) -> None:
        self.forms = forms
        self.lexicon = lexicon
        self._inherited = inherited
        self.own: Floats = np.zeros((len(forms.folds), width + 2), np.float32)
        self.own[:, -2:] = forms.casing

    def measures(self, guesser: Guesser, rows: Ints) -> Floats:
        """(rows, measures) for those forms."""
        folds = self.forms.fold.take(rows)
        context_counts = self.own.take(folds, axis=0)
        if self._inherited is not None:
            context_counts += self._inherited.take(folds, axis=0)
        return guesser.measures(context_counts, self.forms.capital.take(rows))

    def gather(self, guesser: Guesser, guesses: Guesses, wanted: Bools | None, poll: Poll) -> None:
        """Count the neighbours of the `wanted` folds, or of all, by their rough classes."""
        kinds, counts = len(guesser.usual) // 2, self.lexicon.by_form
        table = np.zeros((len(self.forms) + 2, kinds), np.float32)
        cells = counts.rows * kinds + guesser.classes.take(counts.columns)
        np.add.at(table.reshape(-1), cells, counts.values.astype(np.float32))
        members = np.eye(kinds, dtype=np.float32)[guesser.classes]
        new = np.flatnonzero(counts.totals < 1)
        for block in blocks(len(new), counts.width):
            poll(0.5 * block.start / len(new))
            chances = self.lexicon.chances(self.forms, new[block], guesses.rows(new[block]))
            table[new[block]] = product(chances, members)
        table[-2, -1] = 1
        sums = self.forms.context_counts(normalised(table), part(poll, 0.5, 1), wanted)
        self.own[:, :-2] = _rounded(sums, 16)


def _apply(guesser: Guesser, contexts: _Contexts, poll: Poll) -> Guesses:
    """With nothing to fit, only new words are worth any time, so all is left until it is asked."""
    features = contexts.forms.features

    def inputs(rows: Ints) -> tuple[Ints, Floats]:
        return guesser.find(features.take(rows, axis=1)), contexts.measures(guesser, rows)

    guesses = Guesses(guesser.weights, inputs)
    contexts.gather(guesser, guesses, contexts.lexicon.by_fold.lengths == 0, poll)
    return guesses


def _fit(
    guesser: Guesser,
    informed: bool,
    contexts: _Contexts,
    cases: Ints,
    counts: Sparse,
    poll: Poll,
) -> tuple[Guesser, Guesses]:
    """Teach the `counts` (cases, tags) of some forms to a blank or an `informed` guesser."""
    forms = contexts.forms
    wanted = [*forms.features[:, cases], *forms.features[_AFFIXES]]
    guesser = guesser.extended(wanted, part(poll, 0, 0.05))
    poll(0.05)
    features = guesser.find(forms.features)
    poll(0.07)

    def inputs(rows: Ints) -> tuple[Ints, Floats]:
        return features.take(rows, axis=1), contexts.measures(guesser, rows)

    scales = _scales(counts.totals)
    targets = counts.scaled(scales).dense()
    regression = Regression(
        features[:, cases], targets, guesser.weights, informed, part(poll, 0.07, 0.1)
    )
    weights = regression.fit(contexts.measures(guesser, cases), _STEPS[0], part(poll, 0.1, 0.3))
    contexts.gather(guesser, Guesses(weights, inputs), None, part(poll, 0.3, 0.4))

    neighbours = contexts.own[:, :-2]
    shares = 2 * normalised(neighbours)
    if not informed:
        repeated = np.sqrt(shares[row_sums(neighbours)[:, 0] > 3])
        guesser = replace(guesser, usual=repeated.sum(axis=0) / max(1, len(repeated)))
    affixes, unusual, shared = _affix_context_counts(
        features[_AFFIXES], shares[forms.fold], cases, part(poll, 0.4, 0.41)
    )
    poll(0.41)
    measures = np.hstack([shared, contexts.measures(guesser, cases)])
    poll(0.42)
    sway = np.zeros(len(forms), np.float32)
    sway[cases] = regression.leverage(measures, part(poll, 0.42, 0.45)) * scales
    weights = regression.fit(measures, _STEPS[1], part(poll, 0.45, 0.95))
    # What an affix's contexts say goes into the affix's own weights, and so into the model.
    weights.sparse[affixes] += product(unusual, weights.dense[: shared.shape[1]])
    weights = Weights(_rounded(weights.sparse, 256), weights.dense[shared.shape[1] :])
    poll(0.95)
    guesser = replace(guesser, weights=weights)
    return guesser, Guesses(weights, inputs, sway)


def _rounded(table: Floats, steps: int) -> Floats:
    """In place. The digits that this drops say nothing, and would treble a model file's size."""
    table *= steps
    np.rint(table, out=table)
    table /= steps
    table += 0  # There must be no -0, which would spoil the runs of zero bytes.
    return table


def _scales(totals: Floats) -> Floats:
    """Each word teaches once, and a common one less: new words resemble the rare ones."""
    return np.where(totals > 10, _COMMON, np.minimum(totals, 1)) / totals


def _affix_context_counts(
    features: Ints, shares: Floats, cases: Ints, poll: Poll
) -> tuple[Ints, Floats, Floats]:
    """The distinct `features` (slots, forms), how the neighbours of their words are unusual, and
    the sum of that over the affixes of each of the `cases`.

    This tells what an affix means even when none of its words has a tag.
    """
    sizes = np.bincount(features.reshape(-1) + 1)
    affixes, groups = np.flatnonzero(sizes) - 1, (np.cumsum(sizes > 0) - 1).take(features + 1)
    sizes = sizes[affixes + 1]
    members = np.tile(np.arange(len(shares)), len(features))
    table = np.vstack([shares - shares.mean(axis=0), np.zeros_like(shares[:1])])
    context_counts = SegmentSum(groups.reshape(-1), members, len(affixes), part(poll, 0, 0.5))(
        table, part(poll, 0.5, 1)
    )
    context_counts *= (_AFFIX_SCALE * (affixes >= 0) * (sizes > 1) / (sizes + _AFFIX_SHRINK))[
        :, None
    ]
    return affixes, context_counts, sum_of_rows(context_counts, groups[:, cases])
