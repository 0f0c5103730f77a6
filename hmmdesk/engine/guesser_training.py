"""Fitting the guesser to a text, in two rounds.

The first round knows only spelling. Its guesses give every word's neighbours a rough tag, and the
second round learns from that company as well.
"""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.arrays import Floats, Ints, blocks, normalised, product, row_sums, sum_of_rows
from hmmdesk.engine.emissions import Lexicon
from hmmdesk.engine.forms import Forms
from hmmdesk.engine.guesser import Guesser, Guesses, coarse_classes
from hmmdesk.engine.knowledge import Evidence
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.regression import Regression, Weights
from hmmdesk.engine.sparse import Sparse, Summation
from hmmdesk.engine.spelling import PREFIX, SUFFIX
from hmmdesk.engine.tagger import Groundwork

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


def with_guesser(work: Groundwork, counted: Evidence, poll: Poll) -> Groundwork:
    """The groundwork with a guesser, and with its guesses for every form of the text."""
    forms, evidence = work.forms, work.settled + counted
    lexicon, guesser = evidence.lexicon, work.start.guesser
    taught = counted.lexicon.by_form
    if guesser is None:
        totals = lexicon.by_fold.column_totals
        guesser = Guesser.blank(coarse_classes(evidence.neighbours.pairs, totals))
        listed = lexicon.listed.scaled(_LIST_WEIGHT / np.maximum(lexicon.listed.totals, 1) ** 2)
        classed = lexicon.classed.scaled(np.full(len(listed), _CLASS_WEIGHT))
        taught = lexicon.by_form + (listed + classed).take(forms.fold)
    poll(0.0)
    cases = np.flatnonzero(taught.lengths)
    room = _MOST_CELLS // taught.width
    if len(cases) > room:
        cases = cases[np.arange(room) * len(cases) // room]
    if len(cases):
        guesser = guesser.extended(
            [*forms.features[:, cases], *forms.features[_AFFIXES]], part(poll, 0, 0.05)
        )
    poll(0.05)
    features = guesser.find(forms.features)
    poll(0.07)

    own = np.zeros((len(forms.folds), len(guesser.usual) + 2), np.float32)
    own[:, -2:] = forms.casing

    def measures(guesser: Guesser, rows: Ints | slice) -> Floats:
        company = own.take(forms.fold[rows], axis=0)
        if evidence.company is not None:
            company += evidence.company.take(forms.fold[rows], axis=0)
        return guesser.measures(company, forms.capital[rows])

    weights, regression = guesser.weights, None
    if len(cases):
        regression = Regression(
            features[:, cases],
            _targets(taught.take(cases)),
            weights,
            work.start.guesser is not None,
            part(poll, 0.07, 0.1),
        )
        weights = regression.fit(measures(guesser, cases), _STEPS[0], part(poll, 0.1, 0.3))

    new = np.flatnonzero(lexicon.by_form.totals < 1)
    guesses = Guesses(weights, features[:, new], measures(guesser, new))
    table = _rough_classes(forms, lexicon, guesser, new, guesses, part(poll, 0.3, 0.35))
    # With nothing to fit, only new words are worth the time.
    wanted = None if len(cases) else lexicon.by_fold.lengths == 0
    own[:, :-2] = _rounded(forms.company(table, part(poll, 0.35, 0.4), wanted), 16)

    sway = np.zeros(len(forms), np.float32)
    if regression is not None:
        shares = 2 * normalised(own[:, :-2])
        if work.start.guesser is None:
            repeated = np.sqrt(shares[row_sums(own[:, :-2])[:, 0] > 3])
            guesser = replace(guesser, usual=repeated.sum(axis=0) / max(1, len(repeated)))
        poll(0.4)
        affixes, company, shared = _affix_company(
            features[_AFFIXES], shares[forms.fold], cases, part(poll, 0.4, 0.41)
        )
        poll(0.41)
        both = np.hstack([shared, measures(guesser, cases)])
        sway[cases] = regression.leverage(both, part(poll, 0.42, 0.45)) * _scales(
            taught.totals[cases]
        )
        weights = regression.fit(both, _STEPS[1], part(poll, 0.45, 0.95))
        # What an affix's company says goes into the affix's own weights, and so into the model.
        weights.sparse[affixes] += product(company, weights.dense[: shared.shape[1]])
        weights = Weights(_rounded(weights.sparse, 256), weights.dense[shared.shape[1] :])
        guesser = replace(guesser, weights=weights)
    poll(0.95)
    return replace(
        work,
        gathered=replace(work.gathered, company=own),
        guesser=guesser,
        guesses=Guesses(weights, features, measures(guesser, slice(None)), sway),
    )


def _rounded(table: Floats, steps: int) -> Floats:
    """In place. The digits that this drops say nothing, and would treble a model file's size."""
    table *= steps
    np.rint(table, out=table)
    table /= steps
    table += 0  # There must be no -0, which would spoil the runs of zero bytes.
    return table


def _targets(counts: Sparse) -> Floats:
    return counts.scaled(_scales(counts.totals)).dense()


def _scales(totals: Floats) -> Floats:
    """Each word teaches once, and a common one less: new words resemble the rare ones."""
    return np.where(totals > 10, _COMMON, np.minimum(totals, 1)) / totals


def _affix_company(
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
    company = Summation(groups.reshape(-1), members, len(affixes))(table, poll)
    company *= (_AFFIX_SCALE * (affixes >= 0) * (sizes > 1) / (sizes + _AFFIX_SHRINK))[:, None]
    return affixes, company, sum_of_rows(company, groups[:, cases])


def _rough_classes(
    forms: Forms, lexicon: Lexicon, guesser: Guesser, new: Ints, guesses: Guesses, poll: Poll
) -> Floats:
    """(forms + 2, classes + 1) for `Forms.company`: each form's share in each coarse class.

    Counts decide, but for the `new` forms, for which there are `guesses`.
    """
    kinds, counts = len(guesser.usual) // 2, lexicon.by_form
    table = np.zeros((len(forms) + 2, kinds), np.float32)
    cells = counts.rows * kinds + guesser.classes.take(counts.columns)
    np.add.at(table.reshape(-1), cells, counts.values.astype(np.float32))
    members = np.eye(kinds, dtype=np.float32)[guesser.classes]
    for block in blocks(len(new), counts.width):
        poll(block.start / len(new))
        guess = guesses.rows(np.arange(block.start, block.stop))
        table[new[block]] = product(lexicon.chances(forms, new[block], guess), members)
    table[-2, -1] = 1
    return normalised(table)
