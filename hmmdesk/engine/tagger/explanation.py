"""Taking a tagger's odds of one tag against another apart, by where the evidence lies."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

import numpy as np

from hmmdesk.engine.decoding.chain import Chain
from hmmdesk.engine.decoding.decoder import Decoder, plausible
from hmmdesk.engine.decoding.dense_recursions import LogMatrix
from hmmdesk.engine.inputs import spelling
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.numerics.arrays import Floats, Ints
from hmmdesk.engine.numerics.logspace import log, log_normalised
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, no_poll
from hmmdesk.engine.scores.reranker import Reranker, tempered
from hmmdesk.engine.tagger.tagger import Tagger, tagger_state_of
from hmmdesk.engine.textbook.trellis import Trellis, run_trellis


@dataclass(frozen=True)
class LogOdds:
    """Natural logarithms of odds, which add up to the tagger's own. Positive is for the first."""

    word: float
    """What the word says wherever it stands: its counts, and the guess."""
    before: float
    """All that precedes it in the sentence, most of which acts through the word before."""
    after: float
    around: float
    """The reranker's features that look at both sides at once."""
    corrected_word: float
    """What keeping to the person's corrections adds."""


class Feature(Enum):
    ENDING = auto()
    BEGINNING = auto()
    LETTERS = auto()
    SHAPE = auto()
    LENGTH = auto()
    CONTEXT = auto()


@dataclass(frozen=True)
class Clue:
    feature: Feature
    letters: str
    """Those of an affix, case-folded."""
    weight: float
    """In the guesser's log odds."""


def weigh(tagger: Tagger, labels: Labels, word: int, first: int, rival: int) -> LogOdds:
    """Why `Tagger.suggest` gives `word` the odds that it does of tag `first` against `rival`."""
    tagger_state = tagger_state_of(tagger)
    starts, decoder, pair = tagger.text.starts, tagger_state.decoder, np.array([first, rival])
    sentence = int(starts.searchsorted(word, side="right")) - 1
    words, at = np.arange(starts[sentence], starts[sentence + 1]), word - int(starts[sentence])
    lengths, clamps = np.array([len(words)]), labels.clamps(words)
    scores = tagger_state.scores(words, lengths)
    candidates = plausible(scores)
    forms = decoder.emissions.forms.of_word[words]
    own = log(scores[at, pair].astype(np.float64))
    factors = np.vstack([own, *_messages(decoder, candidates, forms, clamps, at, pair)])
    if decoder.reranker is None:
        alone, before, after = (factors[:, 0] - factors[:, 1]).tolist()
        return LogOdds(alone, before, after, 0.0, 0.0)

    logs = np.zeros((4, 2))
    logs[:3] = tempered(np.exp(log_normalised(factors)), np.vstack([own, np.zeros((2, 2))]))
    chain = Chain(decoder.choices(candidates, forms), np.arange(len(words)), lengths, clamps)
    found = decoder.features_at(chain, chain.places[at : at + 1])
    sides = _sides(len(decoder.emissions.forms.traits))
    for side in range(len(logs)):
        logs[side] += decoder.reranker.rows(found[sides == side])[0, pair]

    corrected_word, folds = 0.0, decoder.emissions.forms.fold[forms]
    if tagger_state.corrected_words and tagger_state.corrected_words.rows[folds[at]] >= 0:
        tags, rows = decoder.rows(words, lengths, clamps, scores)
        without = rows[at, pair]
        tagger_state.corrected_words.apply(folds, tags, rows)
        gains = np.log(rows[at, pair] / without)
        corrected_word = float(gains[0] - gains[1])
    alone, before, after, around = (logs[:, 0] - logs[:, 1]).tolist()
    return LogOdds(alone, before, after, around, corrected_word)


def strongest_clue(tagger: Tagger, word: int, tag: int, other: int) -> Clue | None:
    """What speaks most for `tag` against `other` in the guess at a word, if anything does."""
    work = tagger_state_of(tagger).components
    if work.guesser is None or work.guesses is None:
        return None
    form = work.forms.of_word[word : word + 1]
    features, measures = work.guesses.inputs(form)
    sparse, dense = work.guesser.weights.sparse[features[:, 0]], work.guesser.weights.dense
    slots = sparse[:, tag] - sparse[:, other]
    # The last three measures are two on capitals, and the constant.
    context_counts = measures[0] * (dense[:, tag] - dense[:, other])
    text = work.forms.folds[work.forms.fold[form[0]]]
    heads = slots[spelling.PREFIX + 1 :][: spelling.PREFIXES]
    tails = slots[spelling.SUFFIX + 1 :][: spelling.SUFFIXES]
    shape = slots[spelling.SHAPE] + slots[spelling.CASE] + context_counts[-3:-1].sum()
    letters = slots[spelling.SUFFIX + spelling.SUFFIXES + 1 : spelling.WORD]
    clues = [
        Clue(Feature.ENDING, text[-_telling_length(tails) :], float(tails.sum())),
        Clue(Feature.BEGINNING, text[: _telling_length(heads)], float(heads.sum())),
        Clue(Feature.LETTERS, "", float(letters.sum())),
        Clue(Feature.SHAPE, "", float(shape)),
        Clue(Feature.LENGTH, "", float(slots[spelling.LENGTH])),
        Clue(Feature.CONTEXT, "", float(context_counts[:-3].sum())),
    ]
    best = max(clues, key=lambda clue: clue.weight)
    return best if best.weight > 0 else None


def is_barred(tagger: Tagger, word: int, tag: int) -> bool:
    """Whether the tag is closed to the word, whose own unchecked tag does not open it."""
    tagger_state = tagger_state_of(tagger)
    weighted, without = tagger_state.weighted, np.zeros((1, len(tagger.tagset)), np.float32)
    if weighted.unchecked[word]:
        without[0, weighted.tags[word]] = weighted.weights[word]
    emissions = tagger_state.decoder.emissions
    return bool(emissions.barred(emissions.forms.of_word[word : word + 1], without)[0, tag])


def _telling_length(weights: Floats) -> int:
    """The longest affix that weighs at least half as much as the weightiest: -ing, not -g."""
    return int(np.flatnonzero(weights >= weights.max() / 2).max(initial=0)) + 1


def _messages(
    decoder: Decoder, candidates: Sparse, forms: Ints, clamps: Ints, at: int, pair: Ints
) -> tuple[Floats, Floats]:
    """Log alpha and beta of the `pair` of tags at one word, without its own score or clamp."""
    both = Sparse(np.array([0, 2]), pair, np.ones(2, np.float32), candidates.width)
    rows, free = np.arange(len(forms)), clamps.copy()
    rows[at], free[at] = len(forms), -1
    choices = decoder.choices(Sparse.stack([candidates, both]), np.append(forms, forms[at]))
    chain = Chain(choices, rows, np.array([len(forms)]), free)
    lattice = chain.lattice()
    nodes = lattice.nodes.offsets[chain.places[at]] + np.arange(2)
    return lattice.forward()[nodes], lattice.backward()[nodes]


@cache
def _sides(traits: int) -> Ints:
    """(features,): 0 for one on the word alone, 1 if it looks left, 2 right, and 3 both ways.

    Found by changing the words and tags on each side, and seeing which features notice.
    """
    reranker = Reranker.blank(2)
    hashes = np.random.default_rng(0).integers(1 << 62, size=(traits, 18), dtype=np.uint64)

    def found(left: int, right: int) -> Ints:
        other = np.repeat([left, 0, right], [4, 1, 4])
        return reranker.find(hashes, np.arange(9) + 9 * other, other, np.array([4]))[:, 0]

    sides: Ints = (found(1, 0) != found(0, 0)) + 2 * (found(0, 1) != found(0, 0))
    return sides


def tagger_trellis(tagger: Tagger, words: Ints, clamps: Ints, poll: Poll = no_poll) -> Trellis:
    """The HMM inside a tagger. Only its posteriors are probabilities: the rest are scores, which
    leave out P(word) and are damped."""
    tagger_state = tagger_state_of(tagger)
    transitions, size = tagger_state.decoder.transitions, len(tagger.tagset)
    after, before = transitions.log_after, transitions.log_before
    folds = tagger_state.components.forms.fold_of_word[words]
    states = transitions.states[transitions.common[folds], :size]

    def step(at: int) -> LogMatrix:
        onward, back = after[states[at], :size], before[states[at + 1], :size]
        return LogMatrix(np.add(onward, back.T, dtype=np.float64))

    start = np.add(after[size, :size], before[states[0], size], dtype=np.float64)
    end = np.add(after[states[-1], size], before[size, :size], dtype=np.float64)
    scores = log(tagger_state.scores(words, np.array([len(words)])).astype(np.float64))
    return run_trellis(scores, clamps, start, step, end, poll)
