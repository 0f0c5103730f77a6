"""What has become of each word in a new version of a file."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import product

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import Memo
from hmmdesk.progress import Progress, stage
from hmmdesk.project.state.words import stretches
from hmmdesk.project.text_edits.alignment import Alignment, Block, align_each
from hmmdesk.project.updating.version import Version

_LONGEST_CHANGE = 6
"""More words than this in one place have gone, and others have come, unless they spell the same."""
_MOST_PARTS = 3
_ALIKE = 0.5
"""The share of the letters that a word or a sentence keeps, if it is still the same one."""
_EXCERPT = 0.75
"""Or so much of a new sentence is from the old one."""
_POLL_SENTENCES = 2000


class Matching:
    """It is filled step by step. At first, all the old words count as gone."""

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

    def pair(self, blocks: Iterable[Block], progress: Progress) -> None:
        """Match the words of sentences that may be the same. Unlike ones stay free."""
        same: list[Block] = []
        changed: list[Block] = []
        for at, block in enumerate(blocks):
            if at % _POLL_SENTENCES == 0:
                progress(0)
            (same if self.is_word_for_word(block) else changed).append(block)
        if same:
            self._keep(*self._places(same))
        for start in range(0, len(changed), _POLL_SENTENCES):
            batch, share = changed[start : start + _POLL_SENTENCES], start / len(changed)
            spelt = ((self.old.words(one), self.new.words(other)) for one, other in batch)
            self._pair_words(align_each(spelt, stage(progress, share, share)), *self._places(batch))

    def is_word_for_word(self, block: Block) -> bool:
        """Mostly words are only respelt, and that is far quicker to see than to align them."""
        one, other = block
        if self.old.texts[one.start : one.stop] == self.new.texts[other.start : other.stop]:
            return True
        was, now = self.old.words(one), self.new.words(other)
        if len(was) != len(now) or "".join(was) == "".join(now):
            return False
        changes = ((a.casefold(), b.casefold()) for a, b in zip(was, now, strict=True) if a != b)
        return all(self._ratios[change] >= _ALIKE for change in changes)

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
