"""Which sentences of two versions are the same, though they may have moved or changed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from hmmdesk.progress import Progress, stage, step
from hmmdesk.project.text_edits.alignment import Block
from hmmdesk.project.updating.matching import Matching
from hmmdesk.project.updating.version import Version, once

_SKIPS = sorted(product(range(3), repeat=2), key=sum)
_STEADY = 0.9
"""References have been numbered anew if fewer of the unchanged sentences have kept theirs."""


class SentenceMatcher:
    def __init__(self, matching: Matching) -> None:
        self._matching, self._old, self._new = matching, matching.old, matching.new

    def match(self, progress: Progress) -> None:
        """From the surest evidence to the least sure, each on what is left."""
        ways: tuple[Callable[[], Iterable[Block]], ...] = (
            self._by_text,
            self._by_reference,
            partial(self._beside, before=True),
            partial(self._beside, before=False),
            partial(self._by_repeated_text, as_often=True),
            self._in_step,
            partial(self._between, before=True),
            partial(self._between, before=False),
            partial(self._by_repeated_text, as_often=False),
            partial(self._by_shared_words, stage(progress, 0.9, 0.9)),
        )
        for at, way in enumerate(ways):
            progress(at / len(ways))
            if not all(free.any() for free in self._free()):
                break
            self._matching.pair(way(), step(progress, at, len(ways)))

    def _free(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """The old and the new sentences that have no partner yet."""
        old = np.logical_and.reduceat(self._matching.gone, self._old.edges[:-1])
        return old, ~np.logical_or.reduceat(self._matching.taken, self._new.edges[:-1])

    def _if_free(self, pairs: Iterable[tuple[int, int | None]]) -> Iterator[Block]:
        free_old, free_new = (free.tolist() for free in self._free())
        for old, new in pairs:
            if new is not None and free_old[old] and free_new[new]:
                free_new[new] = False
                yield _single(old, new)

    def _by_text(self) -> Iterator[Block]:
        return self._if_free(
            (at, self._new.unique.get(text)) for text, at in self._old.unique.items()
        )

    def _by_reference(self) -> Iterator[Block]:
        old, new = self._old, self._new
        if not (was := old.references()) or not (now := new.references()):
            return iter(())
        unchanged = old.unique.keys() & new.unique.keys()
        steady = sum(was[old.unique[text]] == now[new.unique[text]] for text in unchanged)
        places = once(now) if steady >= _STEADY * len(unchanged) else {}
        pairs = ((at, places[name]) for name, at in once(was).items() if name and name in places)
        # A sentence that was cut in two, or joined to the next, is better matched with that.
        return self._if_free(
            (one, other)
            for one, other in pairs
            if old.document.lengths[one] == new.document.lengths[other]
            or old.texts[one].split("\t")[-2:] == new.texts[other].split("\t")[-2:]
        )

    def _neighbours(self, *, before: bool) -> Iterator[Block]:
        """What follows the same sentence in both versions, or else precedes it."""
        old_runs, new_runs = map(_runs, self._free())
        starts = np.where(
            self._matching.gone, len(self._matching.taken), self._matching.spans[:, 0]
        )
        firsts = np.minimum.reduceat(starts, self._old.edges[:-1])
        lasts = np.maximum.reduceat(self._matching.spans[:, 1], self._old.edges[:-1]) - 1
        # By an edge between old sentences, the new edge that touches the same neighbour.
        if before:
            edges = np.append(0, self._new.edges.searchsorted(lasts, "right"))
        else:
            edges = (
                self._new.edges.searchsorted(np.append(firsts, len(self._matching.taken)), "right")
                - 1
            )
        waiting = {run.start if before else run.stop: run for run in new_runs}
        for run in old_runs:
            if partner := waiting.pop(int(edges[run.start if before else run.stop]), None):
                yield Block(run, partner)

    def _beside(self, *, before: bool) -> Iterator[Block]:
        """A sentence that occurs often is told by its neighbour."""
        for old, new in self._neighbours(before=before):
            pairs = (
                zip(old, new, strict=False) if before else zip(old[::-1], new[::-1], strict=False)
            )
            for one, other in pairs:
                if self._old.texts[one] != self._new.texts[other]:
                    break
                yield _single(one, other)

    def _in_step(self) -> Iterator[Block]:
        """Where most sentences have respelt words, a few may have come or gone among them."""
        was, now = self._old.document.lengths.tolist(), self._new.document.lengths.tolist()
        for old, new in self._neighbours(before=True):
            while old and new:
                near = ((old[a], new[b]) for a, b in _SKIPS if a < len(old) and b < len(new))
                blocks = (_single(one, other) for one, other in near if was[one] == now[other])
                if block := next(filter(self._matching.is_word_for_word, blocks), None):
                    yield block
                    old, new = range(block.ours.stop, old.stop), range(block.theirs.stop, new.stop)
                else:
                    old, new = old[1:], new[1:]

    def _between(self, *, before: bool) -> Iterator[Block]:
        """Their words are aligned as one text, unless the sentences are as long as before."""
        one, other = self._old.document.lengths, self._new.document.lengths
        for old, new in self._neighbours(before=before):
            if np.array_equal(one[old.start : old.stop], other[new.start : new.stop]):
                yield from map(_single, old, new)
            else:
                yield Block(old, new)

    def _by_repeated_text(self, *, as_often: bool) -> Iterator[Block]:
        """In their order. Unless a sentence occurs `as_often` as before, that is only a guess."""
        places = defaultdict[str, tuple[list[int], list[int]]](lambda: ([], []))
        for side, (version, free) in enumerate(
            zip((self._old, self._new), self._free(), strict=True)
        ):
            for at in np.flatnonzero(free).tolist():
                places[version.texts[at]][side].append(at)
        for old, new in places.values():
            if len(old) == len(new) or not as_often:
                yield from map(_single, old, new)

    def _by_shared_words(self, progress: Progress) -> Iterator[Block]:
        """For a sentence that was both moved and changed."""

        def bigrams(version: Version, free: NDArray[np.bool_]) -> Iterator[tuple[int, set[int]]]:
            for at in np.flatnonzero(free).tolist():
                progress(0)
                yield at, set(map(hash, pairwise(["", *version.texts[at].split("\t"), ""])))

        free_old, free_new = self._free()
        places = {one: at for at, found in bigrams(self._new, free_new) for one in found}
        ranked = []
        for at, found in bigrams(self._old, free_old):
            for place, count in Counter(places[one] for one in found if one in places).most_common(
                1
            ):
                ranked += [(-count / len(found), at, place)] * (3 * count >= len(found))
        return self._if_free((at, place) for _, at, place in sorted(ranked))


def _single(old: int, new: int) -> Block:
    return Block(range(old, old + 1), range(new, new + 1))


def _runs(chosen: NDArray[np.bool_]) -> list[range]:
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).tolist()
    return list(map(range, edges[::2], edges[1::2]))
