"""The model's ranked tags for the words of a few sentences."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.project.state.tagset import NO_TAG, Tag

RANKS = 9

Ranked = tuple[NDArray[np.int32], NDArray[np.float64]]
"""(words, ranks) each: tag ids and their probabilities."""


@dataclass(frozen=True, eq=False)
class Decoded:
    """The model's view of one sentence, a row for each word."""

    tag_ids: NDArray[np.int32]
    """(words, ranks): the suggestion, then the other tags, likeliest first. `NO_TAG` pads."""
    probabilities: NDArray[np.float64]
    changed: NDArray[np.bool_]
    """(words,): whether a correction in this sentence changed the suggestion."""
    beginner: bool

    @property
    def suggested(self) -> NDArray[np.int32]:
        return self.tag_ids[:, 0]

    def taking(self, newer: "Decoded", where: NDArray[np.bool_]) -> "Decoded":
        """This view, with the newer one's rows where `where` holds."""
        return replace(
            self,
            tag_ids=np.where(where[:, None], newer.tag_ids, self.tag_ids),
            probabilities=np.where(where[:, None], newer.probabilities, self.probabilities),
        )

    def within(self, tag_of: Callable[[int], Tag | None]) -> "Decoded":
        """An older snapshot may know a tag whose creation has since been undone."""
        ids = set(self.tag_ids.ravel().tolist()) - {NO_TAG}
        if not (gone := [one for one in ids if tag_of(one) is None]):
            return self
        kept = ~np.isin(self.tag_ids, [NO_TAG, *gone])
        order = np.argsort(~kept, 1, "stable")
        return replace(
            self,
            tag_ids=np.take_along_axis(np.where(kept, self.tag_ids, NO_TAG), order, 1),
            probabilities=np.take_along_axis(self.probabilities, order, 1),
        )


def unranked(words: int) -> Ranked:
    return np.full((words, RANKS), NO_TAG, np.int32), np.zeros((words, RANKS))


def rank(snapshot: Snapshot, labels: Labels, sentences: range) -> Ranked:
    assert snapshot.tagger is not None
    corpus = snapshot.state.corpus
    words = slice(corpus.starts[sentences.start], corpus.starts[sentences.stop])
    tag_ids, probabilities = unranked(words.stop - words.start)
    best, rows = snapshot.tagger.suggest(labels, sentences)
    # The plain model suggests by Viterbi, which need not pick the best posterior.
    ranks = np.argsort(-rows - 2 * (np.arange(rows.shape[1]) == best[:, None]), 1, "stable")
    ranks = ranks[:, :RANKS]
    offered = snapshot.offers(words)
    tag_ids[offered, : ranks.shape[1]] = snapshot.tag_ids[ranks[offered]]
    probabilities[:, : ranks.shape[1]] = np.take_along_axis(rows, ranks, 1)
    return tag_ids, probabilities


class Prepared(NamedTuple):
    """Sentences that were ranked on the worker's thread, so that the window need not."""

    sentences: range
    ranked: Ranked
    new_values: Sequence[Tag] = ()
    """Of a later layer: the values that the ids -1, -2 and so on stand for."""
    later: Mapping[int, "Prepared"] = MappingProxyType({})


def prepare(snapshot: Snapshot, sentences: range) -> Prepared | None:
    """`sentences` may be those of an earlier text."""
    sentences = range(sentences.start, min(sentences.stop, snapshot.state.corpus.sentence_count))
    if not sentences or snapshot.tagger is None or snapshot.state.settings.blind:
        return None
    return Prepared(sentences, rank(snapshot, snapshot.labels, sentences))
