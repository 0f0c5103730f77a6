"""Fitting the guesser to a text, in two rounds.

The first round knows only spelling. Its guesses give every word's neighbours a rough tag, and the
second round learns from that company as well.
"""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.arrays import Floats, Ints, normalised, product, row_sums
from hmmdesk.engine.emissions import Emissions, Lexicon
from hmmdesk.engine.forms import Forms
from hmmdesk.engine.guesser import Guesser, Guesses, coarse_classes
from hmmdesk.engine.knowledge import Evidence
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.regression import Regression, Weights
from hmmdesk.engine.sparse import Sparse, Summation
from hmmdesk.engine.spelling import PREFIX, SUFFIX
from hmmdesk.engine.tagger import Groundwork

STEPS = (8, 20)
COMMON = 0.6
LIST_WEIGHT = 0.5
CLASS_TEACH = 0.1
AFFIXES = [PREFIX + 1, PREFIX + 2, PREFIX + 3, SUFFIX + 1, SUFFIX + 2, SUFFIX + 3, SUFFIX + 4]
AFFIX_SCALE = 1.5
AFFIX_SHRINK = 8.0


def with_guesser(work: Groundwork, counted: Evidence, poll: Poll) -> Groundwork:
    """The groundwork with a guesser, and with its guesses for every form of the text."""
    forms, evidence = work.forms, work.settled + counted
    lexicon, guesser = evidence.lexicon, work.start.guesser
    taught = counted.lexicon.by_form
    if guesser is None:
        totals = lexicon.by_fold.column_totals
        guesser = Guesser.blank(coarse_classes(evidence.neighbours.pairs, totals))
        listed = lexicon.listed.scaled(LIST_WEIGHT / np.maximum(lexicon.listed.totals, 1) ** 2)
        classed = lexicon.classed.scaled(np.full(len(listed), CLASS_TEACH))
        taught = lexicon.by_form + (listed + classed).take(forms.fold)
    cases = np.flatnonzero(taught.lengths)
    if len(cases):
        guesser = guesser.extended(np.append(forms.features[:, cases], forms.features[AFFIXES]))
    features = guesser.find(forms.features)

    own = np.zeros((len(forms.folds), len(guesser.usual) + 2), np.float32)
    own[:, -2:] = forms.casing
    inherited = 0 if evidence.company is None else evidence.company
    measures = guesser.measures((own + inherited)[forms.fold], forms.capital)
    weights = guesser.weights
    if len(cases):
        regression = Regression(features[:, cases], _targets(taught.take(cases)), weights)
        weights = regression.fit(measures[cases], STEPS[0], part(poll, 0.05, 0.3))

    guesses = Guesses(weights, features, measures)
    own[:, :-2] = _neighbour_classes(forms, lexicon, guesser, guesses, part(poll, 0.3, 0.4))
    shares = 2 * normalised(own[:, :-2])
    if work.start.guesser is None:
        repeated = row_sums(own[:, :-2])[:, 0] > 3
        guesser = replace(
            guesser, usual=np.sqrt(shares[repeated]).sum(axis=0) / max(1, int(repeated.sum()))
        )
    measures = guesser.measures((own + inherited)[forms.fold], forms.capital)
    sway = np.zeros(len(forms), np.float32)
    if len(cases):
        sway[cases] = regression.leverage() * _scales(taught.totals[cases])
        affixes, company = _affix_company(features[AFFIXES], shares[forms.fold])
        shared = company.take(np.searchsorted(affixes, features[AFFIXES][:, cases]), axis=0).sum(
            axis=0
        )
        weights = regression.fit(np.hstack([shared, measures[cases]]), STEPS[1], part(poll, 0.4, 1))
        # What an affix's company says goes into the affix's own weights, and so into the model.
        weights.sparse[affixes] += product(company, weights.dense[: shared.shape[1]])
        weights = Weights(weights.sparse, weights.dense[shared.shape[1] :])
    return replace(
        work,
        gathered=replace(work.gathered, company=own),
        guesser=replace(guesser, weights=weights),
        guesses=Guesses(weights, features, measures, sway),
    )


def _targets(counts: Sparse) -> Floats:
    return counts.scaled(_scales(counts.totals)).dense()


def _scales(totals: Floats) -> Floats:
    """Each word teaches once, and a common one less: new words resemble the rare ones."""
    return np.where(totals > 10, COMMON, np.minimum(totals, 1)) / totals


def _affix_company(features: Ints, shares: Floats) -> tuple[Ints, Floats]:
    """The distinct `features` (slots, forms), and how the neighbours of their words are unusual.

    This tells what an affix means even when none of its words has a tag.
    """
    affixes, groups, sizes = np.unique(features, return_inverse=True, return_counts=True)
    members = np.tile(np.arange(len(shares)), len(features))
    table = np.vstack([shares - shares.mean(axis=0), np.zeros_like(shares[:1])])
    company = Summation(groups.reshape(-1), members, len(affixes))(table)
    company *= (AFFIX_SCALE * (affixes >= 0) * (sizes > 1) / (sizes + AFFIX_SHRINK))[:, None]
    return affixes, company


def _neighbour_classes(
    forms: Forms, lexicon: Lexicon, guesser: Guesser, guesses: Guesses, poll: Poll
) -> Floats:
    """(folds, 2 * (classes + 1)): soft counts of each word's left and right neighbours."""
    kinds = len(guesser.usual) // 2
    likely = Emissions(forms, lexicon, guesses, Sparse.empty(0, 0)).candidates(poll)
    table = np.zeros((len(forms) + 2, kinds), np.float32)
    np.add.at(
        table.reshape(-1), likely.rows * kinds + guesser.classes[likely.columns], likely.values
    )
    table[-2, -1] = 1
    table = normalised(table)
    return np.hstack([forms.over_left(table), forms.over_right(table)])
