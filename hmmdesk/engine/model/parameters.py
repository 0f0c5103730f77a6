"""What a model has learnt, apart from any text, and how that is laid over a new text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.inputs.forms import Forms, look_up
from hmmdesk.engine.inputs.spelling import fold, normalise
from hmmdesk.engine.numerics.arrays import Floats, Ints
from hmmdesk.engine.numerics.regression import Weights
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.emissions import Lexicon
from hmmdesk.engine.scores.guesser import Guesser
from hmmdesk.engine.scores.reranker import Reranker
from hmmdesk.engine.scores.transitions import TransitionCounts

_NEW_TAG_BIAS = -4.0


@dataclass(frozen=True, eq=False)
class Statistics:
    """Counts for a list of forms and folds: those of a text, or those of a saved model."""

    lexicon: Lexicon
    neighbours: TransitionCounts
    context_counts: Floats | None
    """(folds, measures - 1): see `Guesser.measures`. The plain model has none."""
    expected: Floats | None
    """(tags + 1, tags + 1): soft counts of pairs of tags, from untagged text."""

    @staticmethod
    def empty(forms: int, folds: int, tags: int) -> "Statistics":
        nothing = Sparse.empty(folds, tags)
        lexicon = Lexicon(Sparse.empty(forms, tags), nothing, nothing, nothing, nothing)
        return Statistics(lexicon, TransitionCounts.empty(folds, tags), None, None)

    def __add__(self, other: "Statistics") -> "Statistics":
        return Statistics(
            Lexicon(*map(Sparse.__add__, self.lexicon.tables, other.lexicon.tables)),
            self.neighbours + other.neighbours,
            _sum(self.context_counts, other.context_counts),
            _sum(self.expected, other.expected),
        )

    def take(self, forms: Ints, folds: Ints) -> "Statistics":
        """For the given forms and folds, where -1 is one of which nothing is known."""
        lexicon, neighbours, context_counts = self.lexicon, self.neighbours, self.context_counts
        if context_counts is not None:
            context_counts = np.vstack(
                [context_counts, np.zeros((1, context_counts.shape[1]), np.float32)]
            )[folds]
        return Statistics(
            Lexicon(
                lexicon.by_form.take(forms), *(each.take(folds) for each in lexicon.tables[1:])
            ),
            replace(
                neighbours, after=neighbours.after.take(folds), before=neighbours.before.take(folds)
            ),
            context_counts,
            self.expected,
        )


@dataclass(frozen=True, eq=False)
class Parameters:
    tagset: tuple[str, ...]
    spellings: Sequence[str]
    """Each has two forms in the statistics: inside a sentence, and capitalised at its start."""
    folds: Sequence[str]
    statistics: Statistics
    guesser: Guesser | None
    reranker: Reranker | None
    """Both are `None` in the plain model."""
    shortlists: Sparse
    """(forms, tags): `Emissions.likely` for some forms, so that tagging need not guess at them."""
    closed: frozenset[str] = frozenset()

    @staticmethod
    def empty(tagset: tuple[str, ...]) -> "Parameters":
        size = len(tagset)
        return Parameters(
            tagset, (), (), Statistics.empty(0, 0, size), None, None, Sparse.empty(0, size)
        )

    @cached_property
    def spelling_numbers(self) -> dict[str, int]:
        return {spelling: index for index, spelling in enumerate(self.spellings)}

    @cached_property
    def fold_numbers(self) -> dict[str, int]:
        return {word: index for index, word in enumerate(self.folds)}

    def over(self, forms: Forms, plain: bool) -> tuple[Statistics, Sparse]:
        """The statistics of the words of a text, and their shortlists."""
        spellings = look_up(self.spelling_numbers, forms.spellings)
        folds = look_up(self.fold_numbers, forms.folds)
        rows = np.maximum(2 * spellings[forms.spelling] + forms.initial, -1)
        statistics = self.statistics.take(rows, folds)
        if plain:
            # The plain model does not keep the forms of a spelling apart.
            counts = self.statistics.lexicon.by_form
            counts = counts.pooled(np.arange(len(counts)) // 2, len(self.spellings))
            lexicon = replace(statistics.lexicon, by_form=counts.take(spellings[forms.spelling]))
            statistics = replace(statistics, lexicon=lexicon)
        return statistics, self.shortlists.take(rows)

    def merged(self, forms: Forms, own: Statistics, likely: Sparse) -> "Parameters":
        """With the statistics that a text and its tags gave by themselves added in.

        The `likely` tags (forms, tags) of the text's tagged forms replace all shortlists.
        """
        tagged = np.flatnonzero(own.lexicon.by_form.lengths)
        spelling_numbers, spellings = _joined(
            self.spelling_numbers, [forms.spellings[at] for at in forms.spelling[tagged].tolist()]
        )
        fold_numbers, folds = _joined(self.fold_numbers, forms.folds)
        own_forms = np.full(2 * len(spelling_numbers), -1)
        own_forms[2 * spellings + forms.initial[tagged]] = tagged
        own_folds = np.full(len(fold_numbers), -1)
        own_folds[folds] = np.arange(len(folds))
        old = self.statistics.take(
            _padded(2 * len(self.spellings), len(own_forms)),
            _padded(len(self.folds), len(own_folds)),
        )
        statistics = old + own.take(own_forms, own_folds)
        if self.guesser is None:
            statistics = replace(statistics, context_counts=None)
        return replace(
            self,
            spellings=list(spelling_numbers),
            folds=list(fold_numbers),
            statistics=statistics,
            shortlists=likely.take(own_forms),
        )

    def with_word_list(self, word_list: Mapping[str, Sequence[str]]) -> "Parameters":
        """With the tags that a list allows for its words."""
        numbers = {tag: index for index, tag in enumerate(self.tagset)}
        entries = sorted(
            {(fold(normalise(word)), tag) for word, tags in word_list.items() for tag in tags}
        )
        tags = look_up(numbers, [tag for _, tag in entries])
        if (tags < 0).any():
            word, tag = entries[int(tags.argmin())]
            raise ModelError(
                f"The word list gives '{word}' the tag '{tag}', which the tagset lacks."
            )
        fold_numbers, folds = _joined(self.fold_numbers, [word for word, _ in entries])
        size = len(fold_numbers)
        statistics = self.statistics.take(
            np.arange(2 * len(self.spellings)), _padded(len(self.folds), size)
        )
        listed = statistics.lexicon.listed + Sparse.count(
            folds, tags, np.ones(len(tags)), (size, len(numbers))
        )
        lexicon = replace(statistics.lexicon, listed=replace(listed, values=np.sign(listed.values)))
        return replace(
            self, folds=list(fold_numbers), statistics=replace(statistics, lexicon=lexicon)
        )

    def retagged(self, tagset: tuple[str, ...]) -> "Parameters":
        """For a tagset that has the same tags in another order, and perhaps more."""
        if tagset == self.tagset:
            return self
        new = look_up({tag: index for index, tag in enumerate(tagset)}, self.tagset)
        if (new < 0).any():
            missing = self.tagset[int(new.argmin())]
            raise ModelError(f"The starting model has the tag '{missing}', which the tagset lacks.")
        size, old_size = len(tagset), len(self.tagset)
        states = np.append(new, size)

        def words(table: Sparse) -> Sparse:
            return Sparse.count(table.rows, new[table.columns], table.values, (len(table), size))

        def links(table: Sparse) -> Sparse:
            tags, others = np.divmod(table.columns, old_size + 1)
            columns = new[tags] * (size + 1) + states[others]
            return Sparse(table.offsets, columns, table.values, size * (size + 1))

        def pairs(table: Floats) -> Floats:
            wider = np.zeros((size + 1, size + 1))
            wider[np.ix_(states, states)] = table
            return wider

        def weights(table: Floats) -> Floats:
            wider = np.zeros((len(table), size), np.float32)
            wider[:, new] = table
            return wider

        old, guesser = self.statistics, self.guesser
        lexicon, neighbours = old.lexicon, old.neighbours
        statistics = Statistics(
            Lexicon(*map(words, lexicon.tables)),
            TransitionCounts(
                pairs(neighbours.pairs), links(neighbours.after), links(neighbours.before)
            ),
            old.context_counts,
            None if old.expected is None else pairs(old.expected),
        )
        if guesser is not None:
            dense = weights(guesser.weights.dense)
            dense[-1] = _NEW_TAG_BIAS
            dense[-1, new] = guesser.weights.dense[-1]
            classes = np.full(size, guesser.usual[: len(guesser.usual) // 2 - 1].argmin())
            classes[new] = guesser.classes
            guesser = replace(
                guesser, weights=Weights(weights(guesser.weights.sparse), dense), classes=classes
            )
        reranker = self.reranker
        if reranker is not None:
            slots = np.full(size, -1)
            slots[new] = reranker.slots
            slots[slots < 0] = np.arange(old_size, size)
            reranker = replace(reranker, slots=slots)
        shortlists = words(self.shortlists)
        return replace(
            self,
            tagset=tagset,
            statistics=statistics,
            guesser=guesser,
            reranker=reranker,
            shortlists=shortlists,
        )


def _joined(numbers: Mapping[str, int], strings: Sequence[str]) -> tuple[dict[str, int], Ints]:
    """`numbers` extended by the new `strings`, and the number of each string."""
    joined = dict(numbers)
    codes = [joined.setdefault(string, len(joined)) for string in strings]
    return joined, np.array(codes, np.int64)


def _padded(rows: int, size: int) -> Ints:
    return np.append(np.arange(rows), np.full(size - rows, -1))


def _sum(one: Floats | None, other: Floats | None) -> Floats | None:
    return other if one is None else one if other is None else one + other
