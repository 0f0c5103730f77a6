"""Training a tagger: the slow speed, which fits the guesser."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from hmmdesk.engine.arrays import Floats, batches, normalised
from hmmdesk.engine.emissions import Emissions, Lexicon
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.forms import Forms, forms_of, look_up
from hmmdesk.engine.guesser import Guesser, Guesses, coarse_classes
from hmmdesk.engine.knowledge import Evidence, Knowledge
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.reestimation import Reestimation
from hmmdesk.engine.regression import Regression
from hmmdesk.engine.settings import DEFAULTS, Settings
from hmmdesk.engine.sparse import Sparse
from hmmdesk.engine.spelling import fold, normalise
from hmmdesk.engine.tagger import Groundwork, Tagger, count
from hmmdesk.engine.text import Labels, Text, check_tag_count
from hmmdesk.engine.votes import Votes

STEPS = (10, 20)
COMMON = 0.3
LIST_ITERATIONS = 10
LIST_UNTIL = 500
LIST_WEIGHT = 0.5
CLASS_WEIGHT = 2.0
CLASS_FADE = 100
CLASS_TEACH = 0.1


def train(
    text: Text,
    labels: Labels,
    settings: Settings = DEFAULTS,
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
    tagged = int((labels.tags >= 0).sum())
    if not (tagged or settings.classes or start.evidence.lexicon.known.any()):
        raise ModelError("There is nothing to learn from: no word has a tag yet.")

    forms = forms_of(text, part(poll, 0, 0.1))
    votes = Votes.of(forms, labels)
    counted = count(forms, votes)
    gathered = Evidence.empty(len(forms), len(forms.folds), votes.size)
    if settings.classes:
        classed = _classed(forms, settings.classes, labels.tagset, tagged)
        gathered = replace(gathered, lexicon=replace(gathered.lexicon, classed=classed))
    work = Groundwork(text, forms, start, start.over(forms, settings.plain), gathered)

    from_list = bool(settings.word_list) and settings.start is None and tagged < LIST_UNTIL
    iterations = (settings.refine + LIST_ITERATIONS * from_list) if len(text.words) else 0
    counting = part(poll, 0.1, 0.6 if iterations else 1)
    if not settings.plain:
        work = _with_guesser(work, counted, part(counting, 0, 0.9))
    tagger = Tagger(work, votes, counted)
    if not settings.plain and (tagged or settings.start is None):
        expected = _expected_pairs(tagger, labels, part(counting, 0.9, 1))
        tagger = tagger.on(replace(work, gathered=replace(work.gathered, expected=expected)))
    if from_list and iterations:
        tagger = _reestimated(tagger, labels, LIST_ITERATIONS, part(poll, 0.6, 0.9))
    if settings.refine and iterations:
        tagger = _reestimated(tagger, labels, settings.refine, part(poll, 0.9, 1))
    poll(1.0)
    return tagger


def _reestimated(tagger: Tagger, labels: Labels, iterations: int, poll: Poll) -> Tagger:
    run = Reestimation(tagger, labels, part(poll, 0, 0))
    for done in range(iterations):
        run.step(part(poll, done / iterations, (done + 1) / iterations))
    return run.tagger()


def _classed(
    forms: Forms, classes: Mapping[str, Sequence[str]], tagset: Sequence[str], tagged: int
) -> Sparse:
    """(folds, tags): the named classes, which count for less as real tags come."""
    if missing := sorted(set(classes) - set(tagset)):
        raise ModelError(f"A class is named '{missing[0]}', which the tagset lacks.")
    tags = np.repeat([tagset.index(tag) for tag in classes], list(map(len, classes.values())))
    words = [fold(normalise(word)) for members in classes.values() for word in members]
    folds = look_up(forms.fold_numbers, words)
    weights = np.full(len(folds), CLASS_WEIGHT / (1 + tagged / CLASS_FADE))
    found = folds >= 0
    return Sparse.count(folds[found], tags[found], weights[found], (len(forms.folds), len(tagset)))


def _with_guesser(work: Groundwork, counted: Evidence, poll: Poll) -> Groundwork:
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
