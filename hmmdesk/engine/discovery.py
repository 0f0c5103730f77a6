"""Finding classes of words in a text that has no tags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.arrays import Floats, Ints, cross_product, normalised, product
from hmmdesk.engine.baum_welch import Iteration, Report, Stop, no_report, stop_reason
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.expectation import Expectation, Expected, check_size, maximise
from hmmdesk.engine.forms import Forms, forms_of
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.sparse import Summation
from hmmdesk.engine.spelling import CASE, PREFIX, SHAPE, SUFFIX
from hmmdesk.engine.text import Text

_TYPICAL = 12
_ROUNDS = 30
_TRAITS = (SHAPE, CASE, PREFIX + 1, PREFIX + 2, SUFFIX + 1, SUFFIX + 2)
_SPELLING = 0.65
"""The weight of each of these traits, against one neighbour."""
_DAMPING = 0.15
"""Uses of one word are not independent, so each counts for its word's frequency to minus this."""
_ANCHOR = 10.0
"""How many uses of a word its starting class is worth."""


@dataclass(frozen=True)
class WordClass:
    typical: tuple[str, ...]
    """A few words that show what the class is, the most telling first."""
    words: tuple[str, ...]
    """All its words, normalised and case-folded, the commonest first."""
    size: int
    """How many words of the running text these are."""


@dataclass(frozen=True)
class Discovery:
    classes: tuple[WordClass, ...]
    """The largest first. There may be fewer than were asked for."""
    history: tuple[Iteration, ...]
    stopped: Stop

    def named(self, names: Mapping[int, str]) -> dict[str, tuple[str, ...]]:
        """The value for `Settings.classes`, from a tag for some of the indices of `classes`."""
        named: dict[str, tuple[str, ...]] = {}
        for index, tag in sorted(names.items()):
            named[tag] = named.get(tag, ()) + self.classes[index].words
        return named


def discover_classes(
    text: Text,
    classes: int = 30,
    *,
    iterations: int = 20,
    report: Report = no_report,
    poll: Poll = no_poll,
) -> Discovery:
    """Group the words of `text` by their neighbours and spelling, then run Baum-Welch."""
    forms = forms_of(text, part(poll, 0, 0.02))
    if not 2 <= classes <= len(forms.folds):
        raise ModelError(
            f"Cannot find {classes} classes among {len(forms.folds):,} different words. "
            "Ask for at least 2, and no more than there are words."
        )
    check_size(len(forms.folds), classes)
    uses = np.bincount(forms.fold_of_word)
    shares = _cluster(forms, uses, classes, part(poll, 0.02, 0.5))
    expect = Expectation(forms.fold_of_word, forms.starts, None, classes, part(poll, 0.5, 0.5))
    counts = Expected(0.0, _pairs(forms, shares.argmax(axis=1), classes), shares * uses[:, None])
    history: list[Iteration] = []
    while True:
        done = len(history) / (iterations + 1)
        counts = expect(
            *maximise(counts), part(part(poll, 0.5, 1), done, done + 1 / (iterations + 1))
        )
        history.append(Iteration(len(history), counts.log_likelihood))
        report(history[-1])
        # As in refining, the prior keeps rare words from following their few contexts blindly.
        emissions = normalised(counts.emissions + _ANCHOR * shares) * uses[:, None]
        counts = Expected(0.0, counts.pairs + 1e-3, emissions)
        if stopped := stop_reason(history, iterations, 1e-4):
            return Discovery(_describe(forms.folds, uses, emissions), tuple(history), stopped)


def _pairs(forms: Forms, members: Ints, classes: int) -> Floats:
    tags = members.take(forms.fold_of_word)
    pairs = np.full((classes + 1, classes + 1), 0.1)
    np.add.at(pairs.reshape(-1), tags * (classes + 1) + forms.after(tags, classes), 1.0)
    np.add.at(pairs[-1], tags[forms.firsts], 1.0)
    return pairs


def _cluster(forms: Forms, uses: Ints, classes: int, poll: Poll) -> Floats:
    """(folds, classes): a start for Baum-Welch, which from a random one finds little.

    Every word belongs to one class. Words move to the class whose members have the most similar
    neighbours and spelling, the commonest words first, since they are the surest.
    """
    size = len(uses)
    rank = np.empty(size, np.int64)
    rank[np.argsort(-uses, kind="stable")] = np.arange(size)
    usual_form = np.empty(size, np.int64)
    by_use = np.argsort(forms.frequency, kind="stable")
    usual_form[forms.fold[by_use]] = by_use
    traits = [
        np.unique(forms.features[slot, usual_form], return_inverse=True)[1] for slot in _TRAITS
    ]
    words = forms.fold_of_word
    sides = [forms.before(words, size), forms.after(words, size)]
    sums = [Summation(words, side, size) for side in sides]
    members = np.minimum(rank, classes - 1)
    for done in range(_ROUNDS):
        poll(done / _ROUNDS)
        table = np.zeros((size + 2, classes + 1), np.float32)
        table[np.arange(size + 1), np.append(members, classes)] = 1
        mine = table[:size, :classes]
        scores = np.zeros((size, classes), np.float32)
        for over_side in sums:
            company = over_side(table, part(poll, done / _ROUNDS, done / _ROUNDS))
            company *= uses[:, None] ** -_DAMPING
            profiles = cross_product(mine, company)
            scores += product(company, np.log(normalised(profiles + 0.1)).T)
            poll(done / _ROUNDS)
        sizes = mine.sum(axis=0)
        for trait in traits:
            poll(done / _ROUNDS)
            cells = np.bincount(trait * classes + members, minlength=(trait.max() + 1) * classes)
            usual = np.bincount(trait)[trait, None] / size
            others = cells.reshape(-1, classes)[trait] - mine
            scores += _SPELLING * np.log((others + 5 * usual) / (sizes - mine + 5))
        scores += np.log(sizes + 1)
        # Moving all words at once would make pairs of them swap back and forth.
        moving = (rank % 2 == done % 2) & (rank < classes * 1.5 ** (done + 1))
        members = np.where(moving, scores.argmax(axis=1), members)
    return normalised(np.exp(scores - scores.max(axis=1, keepdims=True)) + 1e-6)


def _describe(words: Sequence[str], uses: Ints, emissions: Floats) -> tuple[WordClass, ...]:
    members = emissions.argmax(axis=1)
    telling = emissions.max(axis=1) ** 3 / uses**2
    found = []
    for member in np.unique(members):
        own = np.flatnonzero(members == member)
        typical = own[np.argsort(-telling[own], kind="stable")[:_TYPICAL]]
        own = own[np.argsort(-uses[own], kind="stable")]
        found.append(
            WordClass(
                tuple(words[at] for at in typical.tolist()),
                tuple(words[at] for at in own.tolist()),
                int(uses[own].sum()),
            )
        )
    return tuple(sorted(found, key=lambda each: -each.size))
