"""What has become of each word in a new version of a file, where sentences may have moved."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import Memo
from hmmdesk.progress import Progress, stage, step
from hmmdesk.project.state.words import stretches
from hmmdesk.project.text_edits.alignment import Alignment, Block, align_each
from hmmdesk.project.updating.version import Version, once

_LONGEST_CHANGE = 6
"""More words than this in one place have gone, and others have come, unless they spell the same."""
_MOST_PARTS = 3
_ALIKE = 0.5
"""The share of the letters that a word or a sentence keeps, if it is still the same one."""
_EXCERPT = 0.75
"""Or so much of a new sentence is from the old one."""
_STEADY = 0.9
"""References have been numbered anew if fewer of the unchanged sentences have kept theirs."""
_POLL_SENTENCES = 2000


class Matching:
    """Sentences are matched first, and then the words of those that differ."""

    def __init__(self, old: Version, new: Version) -> None:
        self.old, self.new = old, new
        self.spans = np.zeros((len(old.document.words), 2), np.int32)
        """(old words, 2): the new words that stand in the place of each. Several may share them."""
        self.kept = np.zeros(len(old.document.words), np.bool_)
        """(old words,): those that are still one word, though perhaps respelt."""
        self.taken = np.zeros(len(new.document.words), np.bool_)
        """(new words,): those that stand in the place of an old one."""
        self.recognised = 0
        """How many old words are still there, however they are divided."""
        self._ratios = Memo[tuple[str, str], float](_ratio)

    @property
    def gone(self) -> NDArray[np.bool_]:
        return np.asarray(self.spans[:, 1] == 0)

    def put(self, old: range, new: range, *, alike: bool = True) -> None:
        """Say that these words have become those."""
        self.spans[old.start : old.stop] = new.start, new.stop
        self.kept[old.start] = alike and len(old) == len(new) == 1
        self.taken[new.start : new.stop] = True
        self.recognised += alike * len(old)

    def complete(self, progress: Progress) -> None:
        """From the surest evidence to the least sure, each on what is left."""
        ways: tuple[Callable[[], Iterable[Block]], ...] = (
            self._by_text,
            self._by_reference,
            lambda: self._by_neighbour(before=True),
            lambda: self._by_neighbour(before=False),
            self._by_repeated_text,
            lambda: self._by_shared_words(stage(progress, 0.8, 0.8)),
        )
        for at, way in enumerate(ways):
            progress(at / len(ways))
            if not all(free.any() for free in self._free()):
                break
            self._pair(way(), step(progress, at, len(ways)))

    def _free(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """The old and the new sentences that have no partner yet."""
        old = np.logical_and.reduceat(self.gone, self.old.edges[:-1])
        return old, ~np.logical_or.reduceat(self.taken, self.new.edges[:-1])

    def _single(self, pairs: Iterable[tuple[int, int | None]]) -> Iterator[Block]:
        free_old, free_new = (free.tolist() for free in self._free())
        for old, new in pairs:
            if new is not None and free_old[old] and free_new[new]:
                free_new[new] = False
                yield Block(range(old, old + 1), range(new, new + 1))

    def _by_text(self) -> Iterator[Block]:
        return self._single((at, self.new.unique.get(text)) for text, at in self.old.unique.items())

    def _by_reference(self) -> Iterator[Block]:
        old, new = self.old, self.new
        if not (was := old.references()) or not (now := new.references()):
            return iter(())
        unchanged = old.unique.keys() & new.unique.keys()
        steady = sum(was[old.unique[text]] == now[new.unique[text]] for text in unchanged)
        places = once(now) if steady >= _STEADY * len(unchanged) else {}
        pairs = ((at, places[name]) for name, at in once(was).items() if name and name in places)
        # A sentence that was cut in two, or joined to the next, is better matched with that.
        return self._single(
            (one, other)
            for one, other in pairs
            if old.document.lengths[one] == new.document.lengths[other]
            or old.texts[one].split("\t")[-2:] == new.texts[other].split("\t")[-2:]
        )

    def _by_neighbour(self, *, before: bool) -> Iterator[Block]:
        """What follows the same sentence in both versions, or else precedes it."""
        old_runs, new_runs = map(_runs, self._free())
        starts = np.where(self.gone, len(self.taken), self.spans[:, 0])
        firsts = np.minimum.reduceat(starts, self.old.edges[:-1])
        lasts = np.maximum.reduceat(self.spans[:, 1], self.old.edges[:-1]) - 1
        # By an edge between old sentences, the new edge that touches the same neighbour.
        if before:
            edges = np.append(0, self.new.edges.searchsorted(lasts, "right"))
        else:
            edges = self.new.edges.searchsorted(np.append(firsts, len(self.taken)), "right") - 1
        waiting = {run.start if before else run.stop: run for run in new_runs}
        for run in old_runs:
            if partner := waiting.pop(int(edges[run.start if before else run.stop]), None):
                yield from self._one_by_one(run, partner)

    def _one_by_one(self, old: range, new: range) -> Iterator[Block]:
        """After a change of orthography, only their lengths tell that they are the same."""
        one, other = self.old.document.lengths, self.new.document.lengths
        if np.array_equal(one[old.start : old.stop], other[new.start : new.stop]):
            yield from (Block(old[at : at + 1], new[at : at + 1]) for at in range(len(old)))
        else:
            yield Block(old, new)

    def _by_repeated_text(self) -> Iterator[Block]:
        free_old, free_new = (np.flatnonzero(free).tolist() for free in self._free())
        waiting = defaultdict[str, deque[int]](deque)
        for at in free_new:
            waiting[self.new.texts[at]].append(at)
        queues = ((at, waiting.get(self.old.texts[at])) for at in free_old)
        return self._single((at, queue.popleft()) for at, queue in queues if queue)

    def _by_shared_words(self, progress: Progress) -> Iterator[Block]:
        """For a sentence that was both moved and changed."""

        def bigrams(version: Version, free: NDArray[np.bool_]) -> Iterator[tuple[int, set[int]]]:
            for at in np.flatnonzero(free).tolist():
                progress(0)
                yield at, set(map(hash, pairwise(["", *version.texts[at].split("\t"), ""])))

        free_old, free_new = self._free()
        places = {one: at for at, found in bigrams(self.new, free_new) for one in found}
        ranked = []
        for at, found in bigrams(self.old, free_old):
            for place, count in Counter(places[one] for one in found if one in places).most_common(
                1
            ):
                ranked += [(-count / len(found), at, place)] * (3 * count >= len(found))
        return self._single((at, place) for _, at, place in sorted(ranked))

    def _pair(self, blocks: Iterable[Block], progress: Progress) -> None:
        same: list[Block] = []
        changed: list[Block] = []
        for block in blocks:
            one, other = block
            equal = self.old.texts[one.start : one.stop] == self.new.texts[other.start : other.stop]
            (same if equal else changed).append(block)
        if same:
            self._keep(*self._places(same))
        for start in range(0, len(changed), _POLL_SENTENCES):
            batch, share = changed[start : start + _POLL_SENTENCES], start / len(changed)
            spelt = ((self.old.words(one), self.new.words(other)) for one, other in batch)
            self._pair_words(align_each(spelt, stage(progress, share, share)), *self._places(batch))

    def _places(self, blocks: Sequence[Block]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """All their old words, and all their new ones."""

        def words(version: Version, runs: Iterable[range]) -> NDArray[np.int64]:
            starts, stops = version.edges[[(run.start, run.stop) for run in runs]].T
            return stretches(starts, stops - starts)

        old, new = zip(*blocks, strict=True)
        return words(self.old, old), words(self.new, new)

    def _keep(self, old: NDArray[np.int64], new: NDArray[np.int64]) -> None:
        self.spans[old, 0], self.spans[old, 1] = new, new + 1
        self.kept[old] = self.taken[new] = True
        self.recognised += len(old)

    def _pair_words(
        self, groups: Alignment, old: NDArray[np.int64], new: NDArray[np.int64]
    ) -> None:
        """Unrelated sentences share some words by chance, and those are left out."""
        ours, theirs = groups.ours[:-1][groups.same], groups.theirs[:-1][groups.same]
        found_old, found_new = np.zeros(len(old), np.bool_), np.zeros(len(new), np.bool_)
        found_old[ours] = found_new[theirs] = True
        changes = []
        both = (np.diff(groups.ours) > 0) & (np.diff(groups.theirs) > 0)
        for at in np.flatnonzero(both & ~groups.same).tolist():
            one, other = range(*groups.ours[at : at + 2]), range(*groups.theirs[at : at + 2])
            was, now = _in(old, one), _in(new, other)
            for here, there, alike in self._changes(was, now):
                start, first = one[was.index(here.start)], other[now.index(there.start)]
                found_old[start : start + len(here)] = found_new[first : first + len(there)] = alike
                changes.append((start, first, here, there, alike))
        kept = _shares(self.old, old, found_old) >= _ALIKE
        excerpt = _shares(self.new, new, found_new) >= _EXCERPT
        related = kept[ours] | excerpt[theirs]
        self._keep(old[ours[related]], new[theirs[related]])
        for start, first, here, there, alike in changes:
            if kept[start] or excerpt[first]:
                self.put(here, there, alike=alike)

    def _changes(self, old: range, new: range) -> Iterator[tuple[range, range, bool]]:
        """Like words are paired off from both ends, since others may have come or gone."""
        if len(old) == len(new) == 1 or self.old.spelling(old) == self.new.spelling(new):
            yield old, new, self._likeness(old, new) >= _ALIKE
            return
        for from_end in (False, True):
            while old and new:
                ends = product(_ends(old, from_end), _ends(new, from_end))
                (one, old_rest), (other, new_rest) = max(
                    ends, key=lambda pair: self._likeness(pair[0][0], pair[1][0])
                )
                if self._likeness(one, other) < _ALIKE:
                    break
                yield one, other, True
                old, new = old_rest, new_rest
        if _is_short(self.old, old) and _is_short(self.new, new):
            yield old, new, False

    def _likeness(self, old: range, new: range) -> float:
        return self._ratios[self.old.spelling(old), self.new.spelling(new)]


def _in(places: NDArray[np.int64], some: range) -> range:
    return range(places[some.start], places[some.start] + len(some))


def _is_short(version: Version, words: range) -> bool:
    return 0 < len(words) <= _LONGEST_CHANGE and not version.opens[words[1:]].any()


def _ends(words: range, last: bool) -> list[tuple[range, range]]:
    """The first or the last few words, in each way, with the rest."""
    sizes = range(1, min(len(words), _MOST_PARTS) + 1)
    return [(words[-n:], words[:-n]) if last else (words[:n], words[n:]) for n in sizes]


def _runs(chosen: NDArray[np.bool_]) -> list[range]:
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).tolist()
    return list(map(range, edges[::2], edges[1::2]))


def _ratio(spellings: tuple[str, str]) -> float:
    """One mark of punctuation is like any other."""
    if spellings[0] == spellings[1]:
        return 1
    least = 0 if any(map(str.isalnum, "".join(spellings))) else _ALIKE
    return max(least, SequenceMatcher(None, *spellings).ratio())


def _shares(
    version: Version, words: NDArray[np.int64], found: NDArray[np.bool_]
) -> NDArray[np.float64]:
    """For each of the words, how much of its sentence was found, by letters."""
    spelt = version.document.words
    letters = np.fromiter((len(spelt[at]) for at in words.data), np.int32, len(words))
    sentences = version.opens[words].cumsum() - 1
    shares = np.bincount(sentences, letters * found) / np.bincount(sentences, letters)
    return np.asarray(shares[sentences])
