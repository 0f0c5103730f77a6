"""A log-linear ranker of a word's candidate lemmas.

It ranks three times over: by the word alone, with its tag, and with its bundle too. All three are
fitted, so that it can fall back as far as an earlier layer is missing or in doubt.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from hmmdesk.engine.layers.bundles import bundle_key
from hmmdesk.engine.layers.counts import DETAIL, TAG, Analysis
from hmmdesk.engine.layers.hashing import hash_of, join, slotted
from hmmdesk.engine.layers.lemma_candidates import TRAITS, LemmaCandidates
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, blocks
from hmmdesk.engine.numerics.regression import Descent
from hmmdesk.engine.polling import Poll

_CELLS = 1 << 21
_STEPS = 30
_PENALTY = 0.6
_SCALE = 0.5
_GAIN = 0.03
"""Scaled down so far, a rare feature's gradient takes a small step, and not Adagrad's full one."""
_SHARES = (0.3, 0.3, 1.0)
"""How much each level's ranking counts in the fit."""


def _template(features: str) -> Ints:
    """(2, slots): the two traits that each feature joins, which may be the same."""
    pairs = [feature.split("+") for feature in features.split()]
    return np.array([[TRAITS.index(pair[end]) for pair in pairs] for end in (0, -1)])


_TEMPLATES = (
    _template(
        "suffix prefix added sizes end1 end2 end3 end4 stem count share lemma frequency had "
        "paradigm casing spelling suffix+before1 suffix+before2 suffix+before3 prefix+after1 "
        "prefix+after2 lemma+frequency suffix+frequency suffix+siblings added+sibling1 "
        "added+sibling2 lemma+stem frequency+stem related apart related+count related+suffix"
    ),
    _template(
        "suffix prefix added sizes end1 end2 end3 stem lemma_of_tag frequency had paradigm casing "
        "suffix+before1 suffix+before2 related_tag related apart related_tag+count"
    ),
    _template("suffix prefix added sizes end1 end2 end3"),
)


def cells_of(candidates: LemmaCandidates, entries: Sequence[Analysis]) -> list[Ints]:
    """For each level, (slots, candidates): where its features' weights are. Cell 0 has none."""
    bundles = {bundle: hash_of(bundle_key(bundle)) for bundle in {each[DETAIL] for each in entries}}
    tag = np.array([hash_of(entry[TAG]) for entry in entries], np.uint64)
    bundle = join(tag, np.array([bundles[entry[DETAIL]] for entry in entries], np.uint64))
    cells: list[Ints] = []
    for (first, second), earlier in zip(_TEMPLATES, (np.ones_like(tag), tag, bundle), strict=True):
        features = slotted(join(candidates.traits[first], candidates.traits[second]))
        cells.append((join(features, earlier[candidates.entry]) & (_CELLS - 1)).astype(np.int32))
    return cells


def _rank(weights: Floats, cells: Sequence[Ints], entry: Ints) -> Floats:
    """(levels, candidates): probabilities, which sum to 1 for each entry."""
    scores = np.cumsum([weights.take(each).sum(axis=0) for each in cells], axis=0) * _SCALE
    firsts = np.flatnonzero(np.diff(entry, prepend=-1))
    odds = np.exp(scores - np.maximum.reduceat(scores, firsts, axis=1).take(entry, axis=1))
    shares: Floats = odds / np.add.reduceat(odds, firsts, axis=1).take(entry, axis=1)
    return shares


@dataclass(frozen=True, eq=False)
class LemmaRanker:
    weights: Floats
    """(cells,). Features are hashed straight into it: looking them up would take far longer."""

    @staticmethod
    def blank() -> "LemmaRanker":
        return LemmaRanker(np.zeros(_CELLS, np.float32))

    @staticmethod
    def fit(
        cells: Sequence[Ints], entry: Ints, right: Bools, mass: Floats, poll: Poll
    ) -> "LemmaRanker":
        """One candidate of each entry is `right`, and `mass` (entries,) is the entry's weight.

        The `cells` are overwritten.
        """
        used = np.zeros(_CELLS, np.bool_)
        used[0] = True
        for slot in chain(*cells):
            poll(0.0)
            used[slot] = True
        numbers = np.cumsum(used, dtype=np.int32) - 1
        for slot in chain(*cells):
            poll(0.0)
            slot[:] = numbers.take(slot)
        weights = np.zeros(numbers[-1] + 1, np.float32)
        descent = Descent(weights[:, None], _PENALTY * _GAIN)
        worth = np.outer(_SHARES, mass[entry]) * _GAIN
        for step in range(_STEPS):
            poll(step / _STEPS)
            errors = (_rank(weights, cells, entry) - right) * worth
            # A level's features count in the later levels too.
            errors = np.cumsum(errors[::-1], axis=0)[::-1]
            gradient = np.zeros_like(weights)
            for level, error in zip(cells, errors, strict=True):
                for slots in blocks(len(level), len(error) // 4):
                    poll(step / _STEPS)
                    tiled = np.tile(error, len(level[slots]))
                    gradient += np.bincount(level[slots].ravel(), tiled, len(weights))
            gradient[0] = 0
            descent.step(gradient[:, None])
        table = np.zeros(_CELLS, np.float32)
        table[used] = weights
        return LemmaRanker(table)

    def probabilities(self, candidates: LemmaCandidates, entries: Sequence[Analysis]) -> Floats:
        """(levels, candidates)"""
        return _rank(self.weights, cells_of(candidates, entries), candidates.entry)

    def save(self, state: LearnerState) -> None:
        cells = np.flatnonzero(self.weights)
        state.arrays["cells"], state.arrays["weights"] = (
            cells.astype(np.uint64),
            self.weights[cells],
        )

    @staticmethod
    def load(state: LearnerState) -> "LemmaRanker":
        cells, table = state.hashes("cells"), np.zeros(_CELLS, np.float32)
        require(((cells > 0) & (cells < _CELLS)).all())
        table[cells] = state.weights("weights", len(cells))
        return LemmaRanker(table)
