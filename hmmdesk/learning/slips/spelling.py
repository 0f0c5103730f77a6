"""Slips of spelling: a lemma that is one letter from another, and values outside a list."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import replace
from os.path import commonprefix

import numpy as np

from hmmdesk.engine.numerics.arrays import Bools, Ints
from hmmdesk.learning.slips.suspects import Ground, Suspects
from hmmdesk.project.layers.numbering import admit_names
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE, Tagset

_SHORTEST = 4
"""Among shorter words, nearly each is one letter from another."""
_LONGEST = 40
_UNLISTED = 3.0


def one_letter_apart(one: str, other: str) -> bool:
    """By a letter more, a letter changed, or two that have changed places."""
    if one == other or abs(len(one) - len(other)) > 1 or max(len(one), len(other)) < _SHORTEST:
        return False
    same = letters_in_common(one, other)
    one, other = one[same:], other[same:]
    swapped = one[:2] == other[:2][::-1] and one[2:] == other[2:]
    return swapped or one[1:] in (other, other[1:]) or one == other[1:]


def likenesses(form: str, stored: str, rival: str) -> tuple[bool, bool, bool, float]:
    """Whether the values are one letter apart, and that in a stem which the rival and form share.

    Then whether the stored value is the form, and how much more like the form the rival is.
    """
    form, stored, rival = form.lower(), stored.lower(), rival.lower()
    near, same = one_letter_apart(stored, rival), letters_in_common(stored, rival)
    in_stem = near and 0 < same < len(rival) - 1 and letters_in_common(form, rival) > same + 1
    return near, in_stem, stored == form, _shared(form, rival) - _shared(form, stored)


def letters_in_common(one: str, other: str) -> int:
    """The letters with which both begin."""
    return len(commonprefix([one, other]))  # noqa: RUF071 (they are no paths)


def _shared(form: str, value: str) -> float:
    """The share of the value's pairs of letters that the form has."""
    pairs = [value[at : at + 2] for at in range(max(1, len(value) - 1))]
    return sum(pair in form for pair in pairs) / len(pairs)


class Neighbours:
    """Finds the names that are one letter from another, without comparing all pairs."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_rest: dict[str, list[str]] = {}
        for name in names:
            for rest in _shortened(name):
                self._by_rest.setdefault(rest, []).append(name)

    def of(self, name: str) -> list[str]:
        near = {other for rest in _shortened(name) for other in self._by_rest.get(rest, ())}
        return sorted(other for other in near if one_letter_apart(name, other))


def _shortened(name: str) -> set[str]:
    letters = range(len(name) if len(name) <= _LONGEST else 0)
    return {name, *(name[:at] + name[at + 1 :] for at in letters)}


def with_names(values: Tagset, names: Sequence[str]) -> tuple[Tagset, Ints]:
    """The `values` with those of the `names` that they lack, and the id of each name."""
    if new := admit_names(values, dict.fromkeys(names)):
        values = values.swap((), new)
    return values, np.array([tag.id for name in names if (tag := values.find(name))], np.int32)


def within_allowed(
    state: ProjectState, values: Tagset, found: Suspects, judged: Bools
) -> tuple[Tagset, Suspects]:
    """No rival is outside the layer's list, and every stored value that is becomes a suspect."""
    allowed = sorted(state.settings.allowed or ())
    listed = np.zeros(values.next_id, np.bool_)
    listed[[tag.id for tag in map(values.find, [NO_VALUE, *allowed]) if tag]] = True
    found = found.take(listed[found.rivals])
    outside = judged & ~listed[state.tags]
    mended = outside[found.words] & (found.scores > -_UNLISTED)
    found = replace(
        found,
        scores=np.where(mended, np.maximum(found.scores, 0) + _UNLISTED, found.scores),
        grounds=found.grounds | mended * Ground.UNLISTED.value,
    )
    if not len(words := np.flatnonzero(outside)):
        return values, found
    ids, places = np.unique(state.tags[words], return_inverse=True)
    neighbours = Neighbours(allowed)
    names = (values.by_id[tag].name for tag in ids.tolist())
    values, nearest = with_names(values, [_nearest(name, allowed, neighbours) for name in names])
    scores = np.full(len(words), np.nextafter(_UNLISTED, 0))
    return values, found.plus(Suspects.of(words, nearest[places], scores, Ground.UNLISTED))


def _nearest(name: str, allowed: Sequence[str], neighbours: Neighbours) -> str:
    at = bisect_left(allowed, name)
    near = neighbours.of(name) or allowed[max(0, at - 1) : at + 1]
    return max(near, key=lambda other: letters_in_common(name, other))
