"""The tagger of a second tagset, which follows the first layer's tag at once."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels, Tagger
from hmmdesk.engine.layers import EarlierLayers, LayerValues, LearnerState
from hmmdesk.engine.numerics.arrays import Ints, batches, ranges
from hmmdesk.progress import Progress, unwatched

_BATCH_WORDS = 2000
_SMOOTHING = 0.1
_FLOOR = 0.1
"""Of its prior, for a tag that the words alone rule out: the first tag may say otherwise."""
_LEAST = 1e-4

Ranking = list[tuple[str, float]]
Pairs = Mapping[tuple[str, ...], float]
"""How often each tag of the first layer has gone with each of the second."""


def pairs_state(pairs: Pairs) -> LearnerState:
    state, rows = LearnerState(), sorted(pairs)
    state.put_rows("tag pairs", rows)
    state.arrays["tag pairs"] = np.array([pairs[row] for row in rows], np.float64)
    return state


def holds_pairs(state: LearnerState) -> bool:
    return "tag pairs" in state.strings


def pairs_in(state: LearnerState | None) -> Pairs:
    """Raises `ModelError` if the `state` is damaged."""
    if state is None:
        return {}
    rows = state.rows("tag pairs", 2)
    return dict(zip(rows, state.counts("tag pairs", len(rows)), strict=True))


class SecondTagger:
    """Multiplies the posterior of each tag by how often it goes with the word's first tag.

    It has the methods of the engine's `Learner` by which the window suggests.
    """

    def __init__(
        self, tagger: Tagger, labels: Labels, first: LayerValues, inherited: Pairs | None = None
    ) -> None:
        """The `inherited` pairs are a saved model's, and are added to the text's."""
        self.tagger, self._labels, self._first = tagger, labels, first
        self.inherited = inherited = inherited or {}
        self._rows = {name: row for row, name in enumerate(first.inventory)}
        height = len(first.inventory)
        for name in sorted({name for name, _ in inherited}.difference(self._rows)):
            self._rows[name], height = height, height + 1
        size, both = len(tagger.tagset), (labels.tags >= 0) & (first.codes >= 0)
        pairs = first.codes[both].astype(np.int64) * size + labels.tags[both]
        # A last row of zeros stands for a first tag that is new or missing.
        self._counts = np.bincount(pairs, minlength=(height + 1) * size).reshape(-1, size) * 1.0
        columns = {name: column for column, name in enumerate(tagger.tagset)}
        for (name, second), count in inherited.items():
            if second in columns:
                self._counts[self._rows[name], columns[second]] += count
        self._totals = self._counts.sum(axis=0)

    def state(self) -> LearnerState:
        """What the first layer adds to the tagger's model."""
        names, seconds = {row: name for name, row in self._rows.items()}, self.tagger.tagset
        cells = np.argwhere(self._counts).tolist()
        return pairs_state({(names[row], seconds[at]): self._counts[row, at] for row, at in cells})

    def rank(
        self, earlier: EarlierLayers, sentences: Sequence[int], count: int = 9
    ) -> list[Ranking]:
        starts, chosen = self.tagger.text.starts, np.asarray(sentences)
        words = ranges(starts[chosen], starts[chosen + 1] - starts[chosen])
        rows = self.tagger.posteriors(self._labels, sentences)
        return self._ranked(self._following(words, rows, earlier.tags), count)

    def rank_hypotheses(
        self, word: int, earlier: EarlierLayers, hypotheses: EarlierLayers, count: int = 9
    ) -> list[Ranking]:
        starts = self.tagger.text.starts
        sentence = int(starts.searchsorted(word, "right")) - 1
        row = self.tagger.posteriors(self._labels, [sentence])[word - starts[sentence]]
        words = np.full(len(hypotheses.tags.codes), word)
        return self._ranked(
            self._following(words, np.tile(row, (len(words), 1)), hypotheses.tags), count
        )

    def best(
        self, earlier: EarlierLayers, values: LayerValues, *, poll: Progress = unwatched
    ) -> LayerValues:
        """Checked words keep the tags that it has counted, which `values` are."""
        starts, labels = self.tagger.text.starts, self._labels
        codes, chances = labels.tags.astype(np.int32), np.ones(len(labels.tags), np.float32)
        sentences = np.flatnonzero(np.logical_or.reduceat(~labels.checked, starts[:-1]))
        lengths = np.diff(starts)[sentences]
        for batch in batches(np.append(0, lengths.cumsum()), _BATCH_WORDS):
            poll(batch.start / len(sentences))
            words = ranges(starts[sentences[batch]], lengths[batch])
            rows = self.tagger.posteriors(labels, sentences[batch].tolist())
            rows = self._following(words, rows, earlier.tags.take(words))
            free = ~labels.checked[words]
            codes[words[free]], chances[words[free]] = rows.argmax(1)[free], rows.max(1)[free]
        return LayerValues(self.tagger.tagset, codes, labels.checked, chances)

    def _following(
        self, words: Ints, rows: NDArray[np.float64], first: LayerValues
    ) -> NDArray[np.float64]:
        """(words, tags). The less sure the first tag is, the more the words alone count."""
        places = np.array([*(self._rows.get(name, -1) for name in first.inventory), -1])[
            first.codes
        ]
        counts, own = self._counts[places], self._labels.tags[words]
        # A word's own pair must not vouch for itself.
        counted = np.flatnonzero((own >= 0) & (places >= 0) & (places == self._first.codes[words]))
        counts[counted, own[counted]] -= 1
        total = self._totals.sum() + len(self._totals)
        shares = (counts.sum(axis=1, keepdims=True) + 1) / total
        lifts = (counts / shares + _SMOOTHING) / (self._totals + _SMOOTHING)
        given = (rows + _FLOOR * (self._totals + 1) / total) * lifts
        given = np.where(counts.any(axis=1, keepdims=True), given, rows)
        sure = first.certainty()[:, None]
        mixed = sure * given / given.sum(axis=1, keepdims=True) + (1 - sure) * rows
        # It errs on the words on which the first tagger does, so it is no surer than that.
        return np.asarray(mixed * np.clip(sure / mixed.max(axis=1, keepdims=True), _LEAST, 1))

    def _ranked(self, rows: NDArray[np.float64], count: int) -> list[Ranking]:
        names, ranks = self.tagger.tagset, np.argsort(-rows, 1, "stable")[:, :count]
        return [
            [(names[at], share) for at, share in zip(*pair, strict=True) if share >= _LEAST]
            for pair in zip(
                ranks.tolist(), np.take_along_axis(rows, ranks, 1).tolist(), strict=True
            )
        ]
