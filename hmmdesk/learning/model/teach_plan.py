"""Which word types are worth asking about, and where. It is worked out on the worker's thread.

An answer removes some of the doubt on its own type, and some on untagged types that are spelt
alike. The second part shrinks with every answer that has the same affix, so the questions spread.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.inputs.forms import Forms
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, first_maxima, stable_order
from hmmdesk.progress import Progress

_TYPES = 2000
_WEIGHED = 100
"""The first questions allow for the answers before them. A refit comes long before the rest."""
_REPEAT = 1.5
"""How fast a type's worth falls with the number of its checked words."""
_SETTLED_AFTER = 2
_RESIDUE = 0.15
"""The doubt that smoothing leaves on each word of a type whose answers agree. Over thousands of
commas it would add up to a question, so it does not count."""
_LOOK_ALIKES = 0.35
_AFFIX_INERTIA = 3
"""How many answers it takes to settle half of the doubt on an affix."""

_EASY_LENGTHS = (4, 25)
_PER_WORD_BEYOND = 0.004
_USUAL_CASING = 0.1
"""These tip the choice between occurrences that are about as typical."""


@dataclass(frozen=True, eq=False)
class TeachPlan:
    types: NDArray[np.int32]
    """(words,): the type of each word. All casings of a word are one type."""
    words: Ints
    """An unchecked word of each of the most useful types, the best first."""


def plan(forms: Forms, checked: Bools, tags: Ints, doubt: Floats, progress: Progress) -> TeachPlan:
    """`tags` (words,) are the suggestions, and `doubt` the chance that each is wrong."""
    types, size = forms.fold_of_word, len(forms.folds)
    if checked.all():
        return TeachPlan(types.astype(np.int32), np.zeros(0, np.int64))
    doubt = np.where(checked, 0, np.maximum(doubt, 1e-4))
    progress(0.1)
    uses, answers = np.bincount(types), np.bincount(types[checked], minlength=size)
    affixes = forms.affixes
    progress(0.3)
    settled = (answers >= _SETTLED_AFTER) & _unanimous(types[checked], tags[checked], size)
    # A trace stays, which orders the settled types when nothing else is left.
    real = np.where(settled.take(types), np.maximum(doubt - _RESIDUE, doubt / 100), doubt)
    ranked = _ranked(affixes, np.bincount(types, real).astype(np.float64), uses, answers)
    progress(0.5)
    rank = np.full(size, -1)
    rank[ranked] = np.arange(len(ranked))
    words = np.flatnonzero((rank.take(types) >= 0) & ~checked)
    words = words[stable_order(rank[types[words]])]
    ranks = rank[types[words]]
    progress(0.7)
    merit = _typical(ranks, tags[words], doubt[words])
    progress(0.85)
    merit += _USUAL_CASING * (forms.frequency / uses[forms.fold]).take(forms.of_word[words])
    merit -= _reading_cost(np.diff(forms.starts)).take(words)
    return TeachPlan(types.astype(np.int32), words[first_maxima(merit, ranks)])


def _unanimous(types: Ints, tags: Ints, size: int) -> Bools:
    """(size,): whether all the `tags` (words,) of each of the `types` (words,) are the same."""
    any_tag = np.zeros(size, tags.dtype)
    any_tag[types] = tags
    return np.equal(np.bincount(types[tags != any_tag.take(types)], minlength=size), 0)


def _ranked(affixes: Ints, doubt: Floats, uses: Ints, answers: Ints) -> Ints:
    """The types in the order to ask them. `affixes` is (slots, types), and the rest (types,)."""
    new, slots = answers == 0, len(affixes)
    at_stake = np.bincount(affixes.ravel(), np.tile(doubt * new, slots))
    taught = np.bincount(affixes.ravel(), np.tile(~new, slots))
    own = doubt / (1 + answers) ** _REPEAT
    # An answer that the model expects teaches it little about other words.
    surprise = _LOOK_ALIKES * new * np.minimum(1, 2 * doubt / uses)
    shared = (at_stake[affixes] - doubt) * (affixes > 0) * surprise

    def gains(types: Ints) -> Floats:
        counts = taught.take(affixes[:, types])
        spread = shared[:, types] / ((counts + 1) * (counts + _AFFIX_INERTIA))
        return np.asarray(own[types] + spread.sum(axis=0))

    left = np.flatnonzero(answers < uses)
    left = left[np.argsort(-gains(left), kind="stable")[:_TYPES]]
    chosen = []
    for _ in range(min(_WEIGHED, len(left))):
        best = int(gains(left).argmax())
        chosen.append(left[best])
        taught[affixes[:, left[best]]] += 1
        left = np.delete(left, best)
    return np.append(chosen, left[np.argsort(-gains(left), kind="stable")])


def _typical(ranks: Ints, tags: Ints, doubt: Floats) -> Floats:
    """High for a word whose suggestion and doubt are like those of its type's doubtful words.

    The most doubtful one is often an oddity, whose answer would mislead about the others.
    """
    cells = ranks * (int(tags.max()) + 1) + tags
    totals = np.bincount(ranks, doubt)
    shares = np.bincount(cells, doubt).take(cells) / totals.take(ranks)
    usual = np.bincount(ranks, doubt * doubt) / totals
    return np.asarray(shares - abs(doubt - usual.take(ranks)))


def _reading_cost(lengths: Ints) -> Floats:
    """(words,): a fragment gives too little to decide by, and a long sentence too much to read."""
    shortest, longest = _EASY_LENGTHS
    beyond = np.clip(lengths - longest, 0, 50) + 10 * np.maximum(shortest - lengths, 0)
    return np.repeat(_PER_WORD_BEYOND * beyond, lengths)
