"""The known forms that are spelt most like a word, whose lemma it may share.

They find what no rewrite does, such as a stem that changes.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence

from hmmdesk.engine.layers.hashing import hash_of
from hmmdesk.engine.layers.rewrites import shared_start

UNRELATED = (1, 1, 0)
"""The traits of a lemma that no related form has."""

_NEAR = 3
"""How many forms to look at on each side of the word's place in the alphabet."""
_LEAST_SHARED = 4
_MOST_APART = (6, 2)
"""The word's letters beyond a shared beginning, and before a shared ending."""
_LEMMAS = 2


class RelatedForms:
    def __init__(self, analyses: Mapping[str, Sequence[tuple[str, str]]]) -> None:
        """Each form's lemmas and tags, in lower case."""
        self._analyses = analyses
        self._sorted = sorted(analyses), sorted(form[::-1] for form in analyses)

    def lemmas(self, form: str, tag: str) -> dict[str, tuple[int, int, int]]:
        """Each with three traits: how alike the forms are, the same with the tags, and the letters
        in which they differ."""
        found: dict[str, tuple[int, int, int]] = {}
        for side, step in enumerate((1, -1)):
            key, before = form[::step], len(found)
            for shared, other in self._nearest(key, side):
                if len(found) - before >= _LEMMAS:
                    break
                rest, its_rest = len(key) - shared, len(other) - shared
                for lemma, its_tag in self._analyses[other[::step]]:
                    is_later, in_stem = (
                        len(found) > before,
                        shared_start(key, lemma[::step]) < shared,
                    )
                    traits = (
                        hash_of(f"{side} {min(shared, 7)} {min(rest, 4)} {is_later}"),
                        hash_of(
                            f"{side} {its_tag == tag} {min(rest, 3)} {min(its_rest, 3)} {in_stem}"
                        ),
                        hash_of(f"{side} {key[shared:]} {other[shared:]}"),
                    )
                    found.setdefault(lemma, traits)
        return found

    def _nearest(self, key: str, side: int) -> Iterator[tuple[int, str]]:
        """The other forms, most alike first, each after the number of letters that they share."""
        forms, least = self._sorted[side], max(_LEAST_SHARED, len(key) - _MOST_APART[side])
        at = bisect_left(forms, key)
        near = (each for each in forms[max(0, at - _NEAR) : at + _NEAR + 1] if each != key)
        pairs = [(shared_start(key, each), each) for each in near if each.startswith(key[:least])]
        pairs.sort(key=lambda pair: (-pair[0], len(pair[1])))
        return (pair for pair in pairs if pair[0] >= least)
