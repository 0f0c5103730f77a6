"""Renaming, merging and dropping a tag in what a model has learnt."""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.model.parameters import Parameters
from hmmdesk.engine.numerics.arrays import Floats, Ints
from hmmdesk.engine.numerics.regression import Weights
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.emissions import Lexicon
from hmmdesk.engine.scores.guesser import Guesser
from hmmdesk.engine.scores.reranker import Reranker
from hmmdesk.engine.scores.transitions import TransitionCounts


def replace_tag(parameters: Parameters, old: str, new: str | None) -> Parameters | None:
    """With the counts of `old` under `new`, or dropped. `None` if no word is left with a tag."""
    names = parameters.tagset
    if new is not None and new not in names:
        closed = frozenset(new if name == old else name for name in parameters.closed)
        tagset = tuple(new if name == old else name for name in names)
        return replace(parameters, tagset=tagset, closed=closed)
    tagset = tuple(name for name in names if name != old)
    if not tagset:
        return None
    size = len(tagset)
    numbers = {name: number for number, name in enumerate(tagset)}
    places = np.array([numbers.get(new or "" if name == old else name, -1) for name in names])
    states = np.append(places, size)

    def moved(table: Sparse, columns: Ints, width: int) -> Sparse:
        kept = columns >= 0
        shape = (len(table), width)
        return Sparse.count(table.rows[kept], columns[kept], table.values[kept], shape)

    def links(table: Sparse) -> Sparse:
        tags, others = (states[part] for part in np.divmod(table.columns, len(states)))
        columns = np.where((tags < 0) | (others < 0), -1, tags * (size + 1) + others)
        return moved(table, columns, size * (size + 1))

    def pairs(table: Floats) -> Floats:
        kept, sums = states >= 0, np.zeros((size + 1, size + 1))
        np.add.at(sums, np.ix_(states[kept], states[kept]), table[np.ix_(kept, kept)])
        return sums

    was, near = parameters.statistics, parameters.statistics.neighbours
    lexicon = Lexicon(*(moved(table, places[table.columns], size) for table in was.lexicon.tables))
    if not lexicon.known.any():
        return None
    statistics = replace(
        was,
        lexicon=replace(lexicon, listed=lexicon.listed.holding(np.sign(lexicon.listed.values))),
        neighbours=TransitionCounts(pairs(near.pairs), links(near.after), links(near.before)),
        expected=None if was.expected is None else pairs(was.expected),
    )
    counts = was.lexicon.by_fold.column_totals + 1
    return replace(
        parameters,
        tagset=tagset,
        closed=parameters.closed - {old},
        statistics=statistics,
        guesser=parameters.guesser
        and _guesser(parameters.guesser, names.index(old), places, counts),
        # The reranker's features are hashed with the numbers of tags, so it must be learnt again.
        reranker=parameters.reranker and Reranker.blank(size),
        shortlists=Sparse.empty(len(parameters.shortlists), size),
    )


def _guesser(guesser: Guesser, old: int, places: Ints, counts: Floats) -> Guesser:
    """A merged tag's logit is the mean of the two, by their counts, plus the entropy of these.

    That is Jensen's bound on the logarithm of the sum of their probabilities.
    """
    tables = (guesser.weights.sparse, guesser.weights.dense)
    sparse, dense = (np.delete(table, old, axis=1) for table in tables)
    if (new := places[old]) >= 0:
        both = np.flatnonzero(places == new)
        shares = counts[both] / counts[both].sum()
        sparse[:, new], dense[:, new] = (table[:, both] @ shares for table in tables)
        dense[-1, new] -= shares @ np.log(shares)
    return replace(guesser, weights=Weights(sparse, dense), classes=np.delete(guesser.classes, old))
