"""The steps of training: the slow speed, which fits the guesser."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hmmdesk.engine.decoding.chain import Chain
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.fitting.components import Components
from hmmdesk.engine.fitting.guesser_training import with_guesser
from hmmdesk.engine.fitting.reestimation import Reestimation
from hmmdesk.engine.fitting.reranker_training import fit_reranker
from hmmdesk.engine.fitting.tagger_state import TaggerState
from hmmdesk.engine.inputs.forms import Forms, forms_of, look_up
from hmmdesk.engine.inputs.spelling import fold, normalise
from hmmdesk.engine.inputs.text import Labels, Text, check_tag_count
from hmmdesk.engine.model.parameters import Parameters, Statistics
from hmmdesk.engine.numerics.arrays import first_maxima
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.scores.reranker import Reranker
from hmmdesk.engine.scores.tag_weights import WeightedLabels
from hmmdesk.engine.scores.transitions import TransitionCounts
from hmmdesk.engine.textbook.em_steps import fits

_FEW_TAGS = 3000
"""With fewer, there are so few pairs to count that the text is worth reading twice."""
_SOFT = 0.2
"""The weight of a tag that the tagger itself is sure of, in a word's own transitions."""
_MOST_EXPECTED = 300_000
"""Beyond this many words, expectations come from an even sample of the text."""
_LIST_ITERATIONS = 10
_LIST_UNTIL = 500
"""Baum-Welch from a word list no longer helps once there are this many tags."""
_CLASS_WEIGHT = 0.5
_CLASS_FADE = 100
"""The number of tags at which named classes have lost half their weight."""


@dataclass(frozen=True)
class FitOptions:
    """`Settings`, with the starting model as its bare parameters."""

    plain: bool
    word_list: Mapping[str, Sequence[str]] | None = None
    start: Parameters | None = None
    refine: int = 0
    classes: Mapping[str, Sequence[str]] | None = None


def fit(text: Text, labels: Labels, options: FitOptions, poll: Poll) -> TaggerState:
    check_tag_count(len(labels.tagset))
    tagged = int((labels.tags >= 0).sum())
    components = _components(text, labels, options, tagged, part(poll, 0, 0.02))
    counted = components.count(components.weighted, part(poll, 0.02, 0.04))

    listing = bool(options.word_list) and options.start is None and tagged < _LIST_UNTIL
    # On a text too large for Baum-Welch, a list still guides the guesser.
    listing &= fits(len(components.forms), len(labels.tagset))
    shares = np.cumsum([0.1, 0.5, 0.3 * listing, 0.4, 0.05 * options.refine])
    guessing, from_list, correcting, refining = (
        part(poll, begin, end) for begin, end in pairwise((shares / shares[-1]).tolist())
    )
    if not options.plain:
        reranker = components.start.reranker or Reranker.blank(len(labels.tagset))
        components = replace(with_guesser(components, counted, guessing), reranker=reranker)
    tagger_state = TaggerState(components, components.weighted, counted)
    learning = not options.plain and (tagged or options.start is None)
    if learning and tagged < _FEW_TAGS:
        expected = _with_expectations(tagger_state, labels, part(from_list, 0, 0)).gathered.expected
        tagger_state = tagger_state.on(
            replace(components, gathered=replace(components.gathered, expected=expected))
        )
    if listing:
        tagger_state = _reestimated(tagger_state, labels, _LIST_ITERATIONS, from_list)
    if learning:
        components = _with_expectations(tagger_state, labels, part(correcting, 0, 0.15))
        reranker = fit_reranker(
            tagger_state.on(components), labels, reranker, part(correcting, 0.15, 1)
        )
        tagger_state = tagger_state.on(replace(components, reranker=reranker))
    if options.refine:
        tagger_state = _reestimated(tagger_state, labels, options.refine, refining)
    poll(1.0)
    return tagger_state


def _components(
    text: Text, labels: Labels, options: FitOptions, tagged: int, poll: Poll
) -> Components:
    """What the options say about the words of the text."""
    if options.start is None:
        start = Parameters.empty(labels.tagset)
    else:
        start = options.start.retagged(labels.tagset)
    if start.closed != labels.closed:
        unready = Sparse.empty(len(start.shortlists), len(labels.tagset))
        start = replace(start, closed=labels.closed, shortlists=unready)
    if options.word_list:
        start = start.with_word_list(options.word_list)
    if not (tagged or options.classes or start.statistics.lexicon.known.any()):
        raise ModelError("There is nothing to learn from: no word has a tag yet.")

    forms = forms_of(text, poll)
    gathered = Statistics.empty(len(forms), len(forms.folds), len(labels.tagset))
    if options.classes:
        classed = _classed(forms, options.classes, labels.tagset, tagged)
        gathered = replace(gathered, lexicon=replace(gathered.lexicon, classed=classed))
    inherited, shortlists = start.over(forms, options.plain)
    as_saved = not tagged and options == FitOptions(plain=False, start=options.start)
    ready = shortlists if as_saved else None
    weighted = WeightedLabels.of(forms, labels)
    return Components(text, forms, weighted, options.plain, start, inherited, gathered, ready)


def _reestimated(
    tagger_state: TaggerState, labels: Labels, iterations: int, poll: Poll
) -> TaggerState:
    if not len(labels.tags):
        return tagger_state
    run = Reestimation(tagger_state, labels, part(poll, 0, 0))
    for done in range(iterations):
        run.step(part(poll, done / iterations, (done + 1) / iterations))
    return run.tagger_state()


def _classed(
    forms: Forms, classes: Mapping[str, Sequence[str]], tagset: Sequence[str], tagged: int
) -> Sparse:
    """(folds, tags): the named classes, which count for less as real tags come."""
    if missing := sorted(set(classes) - set(tagset)):
        raise ModelError(f"A class is named '{missing[0]}', which the tagset lacks.")
    tags = np.repeat([tagset.index(tag) for tag in classes], [*map(len, classes.values())])
    words = [fold(normalise(word)) for members in classes.values() for word in members]
    folds = look_up(forms.fold_numbers, words)
    weights = np.full(len(folds), _CLASS_WEIGHT / (1 + (tagged / _CLASS_FADE) ** 2))
    found = folds >= 0
    return Sparse.count(folds[found], tags[found], weights[found], (len(forms.folds), len(tagset)))


def _with_expectations(tagger_state: TaggerState, labels: Labels, poll: Poll) -> Components:
    """With what the tagger expects of the untagged words: pairs of tags, and each word's own."""
    components, decoder = tagger_state.components, tagger_state.decoder
    forms, size = components.forms, len(labels.tagset)
    choices = decoder.text_choices(part(poll, 0, 0.3))
    pairs = np.zeros((size + 1, size + 1))
    tags, weights = np.full(len(labels.tags), -1, np.int16), np.zeros(len(labels.tags), np.float32)
    chosen = choices.batches(forms.starts, forms.of_word)
    chosen = chosen[:: 1 + len(tags) // _MOST_EXPECTED]
    for done, batch in enumerate(chosen):
        poll(0.3 + 0.6 * done / len(chosen))
        starts = forms.starts[batch.start : batch.stop + 1]
        words = np.arange(starts[0], starts[-1])
        chain = Chain(choices, forms.of_word[words], np.diff(starts), labels.clamps(words))
        lattice = chain.lattice()
        gamma, xi = lattice.expectations()
        pairs += xi
        path = first_maxima(gamma, lattice.nodes.rows)[chain.places]
        tags[words], weights[words] = lattice.nodes.columns[path], _SOFT * gamma[path]
    tags[labels.tags >= 0] = -1
    soft = TransitionCounts.count(
        forms, WeightedLabels(tags, weights, np.zeros(len(tags), np.bool_), size)
    )
    neighbours = replace(soft, pairs=np.zeros_like(pairs))
    return replace(
        components, gathered=replace(components.gathered, neighbours=neighbours, expected=pairs)
    )
