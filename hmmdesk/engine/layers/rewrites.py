"""The changes at the two ends of a word that turn it into its lemma."""

from collections import Counter
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher

Rewrite = tuple[str, str]
"""The letters that go, and those that come in their place."""
KEEP = ("", "")
LONGEST = 8
_LONGEST_WORD = 64


def shared_start(first: str, second: str) -> int:
    """How many letters they have in common at the beginning."""
    size = min(len(first), len(second))
    return next((at for at in range(size) if first[at] != second[at]), size)


def split(form: str, lemma: str) -> tuple[Rewrite, Rewrite] | None:
    """What changes before and after their longest common substring, unless they are unlike."""
    start = at = 0
    size = shared_start(form, lemma)
    if 2 * size < min(len(form), len(lemma)) and max(len(form), len(lemma)) <= _LONGEST_WORD:
        start, at, size = SequenceMatcher(None, form, lemma, False).find_longest_match()
    prefix, suffix = (form[:start], lemma[:at]), (form[start + size :], lemma[at + size :])
    alike = size > 1 or (size == 1 and (prefix == KEEP or len(form) <= 3))
    return (prefix, suffix) if alike and max(map(len, prefix + suffix)) <= LONGEST else None


class Rewrites:
    """Those of one end, without any that holds for less than the `least` share of what it fits."""

    def __init__(
        self, seen: Iterable[Rewrite], forms: Iterable[str], at_end: bool, least: float
    ) -> None:
        self._at_end = at_end
        self.counts = Counter(seen)
        removed = {rewrite[0] for rewrite in self.counts}
        fitted = Counter(edge for form in forms for edge in self._edges(form) if edge in removed)
        self._options: dict[str, list[tuple[Rewrite, int, int]]] = {"": []}
        for rewrite, count in sorted(self.counts.items()):
            if rewrite != KEEP and count >= least * fitted[rewrite[0]]:
                self._options.setdefault(rewrite[0], []).append(
                    (rewrite, count, fitted[rewrite[0]])
                )

    def _edges(self, form: str) -> list[str]:
        sizes = range(min(LONGEST + 1, len(form)))
        if self._at_end:
            return [form[len(form) - size :] for size in sizes]
        return [form[:size] for size in sizes]

    def fitting(self, form: str, without: Collection[Rewrite]) -> list[tuple[float, int, Rewrite]]:
        """Each change that fits `form`, after its share and its count, likeliest first.

        The rewrites in `without` are counted once less.
        """
        found = [
            (others / (fitted + 1), others, rewrite)
            for edge in self._edges(form)
            for rewrite, count, fitted in self._options.get(edge, ())
            if (others := count - (rewrite in without))
        ]
        return sorted(found, reverse=True)
