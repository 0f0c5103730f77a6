"""Matching two versions of one text, which may be divided and spelt a little differently."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property, partial
from typing import NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import Memo, mapped
from hmmdesk.progress import Progress, unwatched

_LONGEST_REDIVISION = 60
_LONGEST_GAP = 100
_POLL_WORDS = 20_000
_CHANCE = 4
"""Fewer words than this may agree by chance."""
_PROOF = 30
"""After a true match, at least half of this many words agree."""
# How far to look for the place where the two agree again, and in how many words they must.
# The further away a match is, the likelier that a short one is chance.
_SEARCHES = ((4, 2), (16, 3), (128, 4), (1024, 6), (16_384, 8), (2**31, 8))

_Run = tuple[int, int, int]
"""Where it starts in each version, and how many words agree. With none, it is one group."""


class Block(NamedTuple):
    """The fewest whole sentences of each version that hold the same stretch of text."""

    ours: range
    theirs: range


@dataclass(frozen=True, eq=False)
class Alignment:
    """Both versions cut into groups of words that correspond. One side of a group may be empty."""

    ours: NDArray[np.int64]
    theirs: NDArray[np.int64]
    """(groups + 1,) each: the first word of each group, then the number of words."""
    same: NDArray[np.bool_]
    """(groups,): whether the group is one and the same word in both."""

    @cached_property
    def pairs(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The words that both versions have, though they may be spelt differently."""
        single = (np.diff(self.ours) == 1) & (np.diff(self.theirs) == 1)
        return self.ours[:-1][single], self.theirs[:-1][single]

    def blocks(self, ours: NDArray[np.int64], theirs: NDArray[np.int64]) -> Iterator[Block]:
        """Where both have text but its words or sentences differ, given the sentences' starts."""
        shared = np.flatnonzero(np.isin(self.ours, ours) & np.isin(self.theirs, theirs))
        one, other = ours.searchsorted(self.ours[shared]), theirs.searchsorted(self.theirs[shared])
        odd_words = np.diff(np.append(0, np.cumsum(~self.same))[shared]) > 0
        fewest = np.minimum(np.diff(one), np.diff(other))
        most = np.maximum(np.diff(one), np.diff(other))
        for at in np.flatnonzero((odd_words | (most > 1)) & (fewest > 0)).tolist():
            yield Block(range(one[at], one[at + 1]), range(other[at], other[at + 1]))


def align(ours: Sequence[str], theirs: Sequence[str], progress: Progress = unwatched) -> Alignment:
    """Takes time in proportion to the text, which a general diff does not."""
    return align_each([(ours, theirs)], progress)


def align_each(
    versions: Iterable[tuple[Sequence[str], Sequence[str]]], progress: Progress = unwatched
) -> Alignment:
    """Of texts laid end to end, each matched only with its own other version."""
    composed = Memo[str, str](partial(normalize, "NFC")).__getitem__
    runs, at, to = array("q"), 0, 0
    for ours, theirs in versions:
        for first, second, count in _runs(
            mapped(composed, ours), mapped(composed, theirs), progress
        ):
            runs.extend((at + first, to + second, count))
        at, to = at + len(ours), to + len(theirs)
    firsts, seconds, counts = np.array(runs, np.int64).reshape(-1, 3).T
    sizes = np.maximum(counts, 1)
    within = np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
    return Alignment(
        np.append(np.repeat(firsts, sizes) + within, at),
        np.append(np.repeat(seconds, sizes) + within, to),
        np.repeat(counts > 0, sizes),
    )


def _runs(one: list[str], other: list[str], progress: Progress) -> list[_Run]:
    runs: list[_Run] = []
    at = to = 0
    while (at, to) != (len(one), len(other)):
        progress(at / max(1, len(one)))
        if count := agreeing(one, other, at, to):
            runs.append((at, to, count))
            at, to = at + count, to + count
        elif ends := _redivided(one, other, at, to):
            runs.append((at, to, 0))
            at, to = ends
        else:
            here, there = _agree_again(one, other, at, to)
            # What only one has may begin with the same few words as what follows it.
            count = runs[-1][2] if runs and abs((here - at) - (there - to)) > _CHANCE else 0
            if 0 < count < _CHANCE and one[here - count : here] == other[there - count : there]:
                (at, to, _), here, there = runs.pop(), here - count, there - count
            runs += _gap(one[at:here], other[to:there], at, to)
            at, to = here, there
    return runs


def agreeing(one: Sequence[str], other: Sequence[str], at: int = 0, to: int = 0) -> int:
    """How many words are the same from these places on, up to a limit that keeps it quick."""
    most = min(len(one) - at, len(other) - to, _POLL_WORDS)
    return next((count for count in range(most) if one[at + count] != other[to + count]), most)


def _redivided(one: list[str], other: list[str], at: int, to: int) -> tuple[int, int] | None:
    """The ends of the shortest stretches that spell the same, if there are such."""
    left = right = ""
    for _ in range(_LONGEST_REDIVISION):
        if len(left) <= len(right) and at < len(one):
            left, at = left + "".join(one[at].split()), at + 1
        elif len(right) < len(left) and to < len(other):
            right, to = right + "".join(other[to].split()), to + 1
        else:
            break
        if left == right and left:
            return at, to
        if not (left.startswith(right) or right.startswith(left)):
            break
    return None


def _agree_again(one: list[str], other: list[str], at: int, to: int) -> tuple[int, int]:
    """The nearest place after a difference. Fewer words will do where both texts end."""
    for reach, length in _SEARCHES:
        places: dict[int, int] = {}
        for there in range(to, min(to + reach, len(other) + 1)):
            places.setdefault(hash(tuple(other[there : there + length])), there)
        best: tuple[int, int] | None = None
        for here in range(at, min(at + reach, len(one) + 1)):
            if best and here + to >= sum(best):
                break
            found = places.get(hash(tuple(one[here : here + length])))
            if found is not None and (best is None or here + found < sum(best)):
                best = here, found
        if best and _go_on_alike(
            one[best[0] : best[0] + _PROOF], other[best[1] : best[1] + _PROOF]
        ):
            return best
    return len(one), len(other)


def _go_on_alike(one: list[str], other: list[str]) -> bool:
    matches = SequenceMatcher(None, one, other, autojunk=False).get_matching_blocks()
    return 2 * sum(match.size for match in matches) >= min(len(one), len(other))


def _gap(one: list[str], other: list[str], at: int, to: int) -> list[_Run]:
    """Between differences that lie close together, single words may still be the same."""
    if max(len(one), len(other)) > _LONGEST_GAP:
        return [(at, to, 0)]
    steps = SequenceMatcher(None, one, other, autojunk=False).get_opcodes()
    runs: list[_Run] = []
    for kind, start, stop, first, end in steps:
        respelt = kind == "replace" and stop - start == end - first
        for step in range(stop - start if respelt else 1):
            runs.append((at + start + step, to + first + step, (stop - start) * (kind == "equal")))
    return runs
