"""Training a tagger: the slow speed, which fits the guesser."""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.arrays import Floats, Ints, batches, blocks, normalised
from hmmdesk.engine.emissions import Emissions, Lexicon
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.forms import Forms, forms_of
from hmmdesk.engine.guesser import Guesser, Guesses, coarse_classes
from hmmdesk.engine.knowledge import Evidence, Knowledge
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.regression import Regression
from hmmdesk.engine.settings import Settings
from hmmdesk.engine.sparse import Sparse
from hmmdesk.engine.tagger import Groundwork, Tagger, count
from hmmdesk.engine.text import Labels, Text, check_tag_count
from hmmdesk.engine.votes import Votes

STEPS = (10, 20)
COMMON = 0.3
_DEFAULTS = Settings()


def train(
    text: Text,
    labels: Labels,
    settings: Settings = _DEFAULTS,
    *,
    previous: Tagger | None = None,
    poll: Poll = no_poll,
) -> Tagger:
    """Learn from the tags in `labels` and from all the words of `text`.

    The same input gives the same tagger. Work that does not depend on tags is kept with `text`,
    so `previous` adds nothing and changes nothing.
    """
    if len(labels.tags) != len(text.words):
        raise ValueError("There must be one label for each word.")
    check_tag_count(len(labels.tagset))
    if settings.start is None:
        start = Knowledge.empty(labels.tagset)
    else:
        start = settings.start.knowledge.retagged(labels.tagset)
    if settings.word_list:
        start = start.with_word_list(settings.word_list)
    if not (labels.tags >= 0).any() and not start.evidence.lexicon.known.any():
        raise ModelError("There is nothing to learn from: no word has a tag yet.")

    forms = forms_of(text, part(poll, 0, 0.1))
    votes = Votes.of(forms, labels)
    counted = count(forms, votes)
    nothing = Evidence.empty(len(forms), len(forms.folds), votes.size)
    work = Groundwork(text, forms, start, start.over(forms, settings.plain), nothing)
    if not settings.plain:
        work = _with_guesser(work, counted, part(poll, 0.1, 0.9))
        if (labels.tags >= 0).any():
            expected = _expected_pairs(Tagger(work, votes, counted), labels, part(poll, 0.9, 1))
            work = replace(work, gathered=replace(work.gathered, expected=expected))
    poll(1.0)
    return Tagger(work, votes, counted)


def _with_guesser(work: Groundwork, counted: Evidence, poll: Poll) -> Groundwork:
    forms, evidence = work.forms, work.settled + counted
    lexicon, guesser = evidence.lexicon, work.start.guesser
    taught = counted.lexicon.by_form
    if guesser is None:
        totals = np.bincount(lexicon.by_fold.columns, lexicon.by_fold.values, taught.width)
        guesser = Guesser.blank(coarse_classes(evidence.neighbours.pairs, totals))
        taught = lexicon.by_form
    cases = np.flatnonzero(taught.lengths)
    if len(cases):
        guesser = guesser.extended(forms.features[:, cases])
    features = guesser.find(forms.features)
    regression = None
    if len(cases):
        regression = Regression(features[:, cases], _targets(taught.take(cases)), guesser.weights)

    own = np.zeros((len(forms.folds), 2 * len(guesser.usual) + 2), np.float32)
    own[:, -2:] = forms.casing
    inherited = 0 if evidence.company is None else evidence.company

    def guess(guesser: Guesser, steps: int, poll: Poll) -> tuple[Guesser, Guesses]:
        measures = guesser.measures((own + inherited)[forms.fold], forms.capital)
        if regression is not None:
            guesser = replace(guesser, weights=regression.fit(measures[cases], steps, poll))
        return guesser, Guesses(guesser.weights, features, measures)

    guesser, guesses = guess(guesser, STEPS[0], part(poll, 0.05, 0.35))
    own[:, :-2] = _neighbour_classes(forms, lexicon, guesser, guesses, part(poll, 0.35, 0.4))
    if work.start.guesser is None:
        usual = own[:, : len(guesser.usual)].sum(axis=0) / max(1, len(forms.of_word))
        guesser = replace(guesser, usual=usual)
    guesser, guesses = guess(guesser, STEPS[1], part(poll, 0.4, 1))
    gathered = replace(work.gathered, company=own)
    return replace(work, gathered=gathered, guesser=guesser, guesses=guesses)


def _targets(counts: Sparse) -> Floats:
    totals = counts.totals
    return counts.scaled(np.where(totals > 10, COMMON, np.minimum(totals, 1)) / totals).dense()


def _neighbour_classes(
    forms: Forms, lexicon: Lexicon, guesser: Guesser, guesses: Guesses, poll: Poll
) -> Floats:
    """(folds, 2 * (classes + 1)): soft counts of each word's left and right neighbours."""
    kinds = len(guesser.usual)
    likely = Emissions(forms, lexicon, guesses).candidates(poll)
    table = np.zeros((len(forms) + 2, kinds), np.float32)
    np.add.at(
        table.reshape(-1), likely.rows * kinds + guesser.classes[likely.columns], likely.values
    )
    table[-2, -1] = 1
    table = normalised(table)
    return np.hstack([forms.over_left(table), forms.over_right(table)])


def _expected_pairs(tagger: Tagger, labels: Labels, poll: Poll) -> Floats:
    """(tags + 1, tags + 1): the pairs of tags that the tagger expects in the text."""
    decoder, forms = tagger.decoder, tagger.groundwork.forms
    candidates = decoder.emissions.candidates(part(poll, 0, 0.5))
    width = len(labels.tagset) + 1
    pairs = np.zeros((width, width))
    chosen = list(batches(forms.starts, 4096))
    chosen = chosen[:: max(1, len(chosen) // 8)]
    for done, batch in enumerate(chosen):
        poll(0.5 + 0.5 * done / len(chosen))
        starts = forms.starts[batch.start : batch.stop + 1]
        words = np.arange(starts[0], starts[-1])
        lattice, _ = decoder.lattice(
            candidates, forms.of_word[words], words, np.diff(starts), labels.clamps(words)
        )
        pairs += lattice.pair_counts()
    return pairs
