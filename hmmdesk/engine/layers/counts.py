"""How often each form has had each value."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import numpy as np

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.layers.layer_values import LayerValues
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Floats, Ints, blocks
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, polled

Analysis = tuple[str, ...]
"""A word as a learner tells it from others, and in `AnalysisCounts` also its value."""
WRITTEN, FOLD, TAG, DETAIL, VALUE = range(5)
"""The fields of an entry. The detail is its value in one more layer, or empty."""
AnalysisCounts = Mapping[Analysis, float]

WIDTH = 1 << 31
"""Of every table with a column for each value, since values are numbered as they turn up."""
RECENT = 1000
"""So many changes are kept beside a table. A copy for each would hold the GIL, and be looked
through by the garbage collector."""
_UNCHECKED = 0.25
_NONE = 1e-8
"""What rounding can leave of a count that has been taken away."""


class Numbering(dict[str, int]):
    """Gives each new value the next number."""

    def __missing__(self, value: str) -> int:
        self[value] = number = len(self)
        return number


def distinct(*columns: Ints) -> tuple[Ints, Ints]:
    """The first of each distinct row, and the number of every row. Cells are -1 or more."""
    codes = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        size = int(column.max(initial=0)) + 2
        if (int(codes.max(initial=0)) + 1) * size >= 1 << 63:
            codes = np.unique(codes, return_inverse=True)[1]
        codes = codes * size + column + 1
    _, firsts, numbers = np.unique(codes, return_index=True, return_inverse=True)
    return firsts, numbers


def entries_of(text: Text, words: Ints, *layers: LayerValues | None) -> tuple[list[Analysis], Ints]:
    """The distinct entries of `words`, and that of each. The `layers` cover just these words."""
    forms = forms_of(text)
    firsts, numbers = distinct(text.words[words], *(each.codes for each in layers if each))
    columns = [
        [text.vocabulary[index] for index in text.words[words[firsts]].tolist()],
        [forms.folds[index] for index in forms.fold[forms.of_word[words[firsts]]].tolist()],
    ]
    for layer in layers:
        names = layer and list(map(layer.name, layer.codes[firsts].tolist()))
        columns.append(names or [""] * len(firsts))
    return list(zip(*columns, strict=True)), numbers


def weigh(folds: Ints, tags: Ints, values: LayerValues) -> Floats:
    """(words,): how much each stored value counts, given all the uses of some forms.

    Once a form and tag have a checked value that none of their unchecked uses has, those uses
    count as one between them. Otherwise a mistake that a file repeats would outvote its correction.
    """
    weights = np.zeros(len(values.codes), np.float32)
    words = np.flatnonzero(values.codes >= 0)
    checked = values.kept()[words]
    weights[words] = np.where(checked, 1, _UNCHECKED)
    if checked.any() and not checked.all():
        firsts, keys = distinct(folds[words], tags[words])
        pairs = keys * len(values.inventory) + values.codes[words]
        corrected = np.zeros(len(firsts), np.bool_)
        corrected[keys[checked][~np.isin(pairs[checked], pairs[~checked])]] = True
        outvoted = ~checked & corrected[keys]
        weights[words[outvoted]] /= np.bincount(keys[outvoted])[keys[outvoted]]
    return weights


def added(counts: AnalysisCounts, changes: Sequence[AnalysisCounts], poll: Poll) -> AnalysisCounts:
    sums = dict(counts)
    for entry, change in polled([pair for some in changes for pair in some.items()], poll):
        sums[entry] = total = sums.get(entry, 0) + change
        if total <= _NONE:
            del sums[entry]
    return sums


def save_counts(state: LearnerState, name: str, counts: AnalysisCounts) -> None:
    entries = sorted(counts)
    state.put_rows(name, entries)
    state.arrays[name] = np.array([counts[entry] for entry in entries], np.float64)


def load_counts(state: LearnerState, name: str) -> AnalysisCounts:
    entries = state.rows(name, VALUE + 1)
    return dict(zip(entries, state.counts(name, len(entries)), strict=True))


@dataclass(frozen=True, eq=False)
class CountIndex:
    """The counts of values, by some of the other fields of their entries."""

    key: Callable[[Analysis], object]
    table: Mapping[object, tuple[Any, ...]]
    """Each value and then its count. Most rows have one, and a dict would take thrice the room."""
    recent: Mapping[object, tuple[Any, ...]]
    """Rows that replace those of the `table`."""

    @staticmethod
    def by(*fields: int) -> "CountIndex":
        return CountIndex(itemgetter(*fields), {}, {})

    def plus(self, changes: AnalysisCounts, poll: Poll) -> "CountIndex":
        """With `changes` added to the counts. Those that are negative take away."""
        recent, entries = dict(self.recent), list(changes)
        for block in blocks(len(entries), 64):
            poll(block.start / len(entries))
            rows: dict[object, dict[str, float]] = {}
            for entry in entries[block]:
                if (row := rows.get(key := self.key(entry))) is None:
                    row = rows[key] = _unpacked(recent.get(key, self.table.get(key, ())))
                row[entry[VALUE]] = row.get(entry[VALUE], 0) + changes[entry]
            for key, row in rows.items():
                recent[key] = tuple(
                    [one for pair in row.items() if pair[1] > _NONE for one in pair]
                )
        if len(recent) > RECENT:
            return CountIndex(self.key, {**self.table, **recent}, {})
        return CountIndex(self.key, self.table, recent)

    def row(self, entry: Analysis) -> Mapping[str, float]:
        key = self.key(entry)
        return _unpacked(self.recent[key] if key in self.recent else self.table.get(key, ()))

    def rows(self, entries: Sequence[Analysis], numbering: Numbering) -> Sparse:
        """(entries, values)"""
        cells = [
            (at, numbering[value], count)
            for at, entry in enumerate(entries)
            for value, count in self.row(entry).items()
        ]
        if not cells:
            return Sparse.empty(len(entries), WIDTH)
        rows, columns, counts = np.array(cells, np.float64).T
        shape = (len(entries), WIDTH)
        return Sparse.count(rows.astype(np.int64), columns.astype(np.int64), counts, shape)


def _unpacked(row: tuple[Any, ...]) -> dict[str, float]:
    return dict(zip(row[::2], row[1::2], strict=True)) if row else {}


def interpolate(counts: Sparse, prior: Sparse, strength: Floats | float) -> Sparse:
    """Probabilities from `counts` and a `prior` that is worth so many uses."""
    total = counts.totals + strength
    return counts.scaled(1 / total) + prior.scaled(strength / total)
