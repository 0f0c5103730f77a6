"""The two sparse structures that the engine needs, without SciPy."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmdesk.engine.numerics.arrays import Floats, Ints, blocks, offsets_of, stable_order
from hmmdesk.engine.polling import Poll, no_poll

_DENSE_CELLS = 1 << 21


@dataclass(frozen=True, eq=False)
class Sparse:
    """A table that is mostly zeros, stored row by row. Tables of counts have ordered columns."""

    offsets: Ints
    """(rows + 1,): each row's place in `columns` and `values`."""
    columns: Ints
    values: Floats
    width: int

    @staticmethod
    def empty(height: int, width: int) -> "Sparse":
        return Sparse(
            np.zeros(height + 1, np.int64), np.zeros(0, np.int64), np.zeros(0, np.float32), width
        )

    @staticmethod
    def count(rows: Ints, columns: Ints, weights: Floats, shape: tuple[int, int]) -> "Sparse":
        """The sum of the positive `weights` that fall in each cell."""
        height, width = shape
        if not len(rows):
            return Sparse.empty(height, width)
        codes = rows.astype(np.int64) * width + columns
        if height * width <= min(_DENSE_CELLS, 16 * len(codes)):
            sums = np.bincount(codes, weights)
            cells = np.flatnonzero(sums > 0)
            values = sums[cells]
        else:
            small = height * width < 1 << 31
            order = stable_order(codes) if small else np.argsort(codes, kind="stable")
            codes = codes[order]
            firsts = np.flatnonzero(np.diff(codes, prepend=-1))
            cells, values = codes[firsts], np.add.reduceat(weights[order], firsts)
        rows = cells // width
        offsets = offsets_of(np.bincount(rows, minlength=height))
        return Sparse(offsets, cells - rows * width, values.astype(np.float64), width)

    @staticmethod
    def of(table: Floats, least: Floats | float) -> "Sparse":
        """The cells of a dense table that reach `least`."""
        cells = np.flatnonzero(table >= least)
        rows = cells // table.shape[1]
        offsets = offsets_of(np.bincount(rows, minlength=len(table)))
        return Sparse(offsets, cells - rows * table.shape[1], table.take(cells), table.shape[1])

    @staticmethod
    def stack(parts: Sequence["Sparse"]) -> "Sparse":
        """One table under another."""
        return Sparse(
            offsets_of(np.concatenate([each.lengths for each in parts])),
            np.concatenate([each.columns for each in parts]),
            np.concatenate([each.values for each in parts]),
            parts[0].width,
        )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __add__(self, other: "Sparse") -> "Sparse":
        if not len(other.values):
            return self
        if not len(self.values):
            return other
        return Sparse.count(
            np.concatenate([self.rows, other.rows]),
            np.concatenate([self.columns, other.columns]),
            np.concatenate([self.values, other.values]),
            (len(self), self.width),
        )

    @cached_property
    def lengths(self) -> Ints:
        """(rows,): the number of stored cells."""
        return np.diff(self.offsets)

    @cached_property
    def rows(self) -> Ints:
        """The row of each stored cell."""
        return np.repeat(np.arange(len(self)), self.lengths)

    @cached_property
    def totals(self) -> Floats:
        """(rows,): the sum of each row."""
        return np.bincount(self.rows, self.values, len(self)).astype(np.float64)

    @cached_property
    def column_totals(self) -> Floats:
        """(width,): the sum of each column."""
        return np.bincount(self.columns, self.values, self.width).astype(np.float64)

    def take(self, rows: Ints) -> "Sparse":
        """The given rows, where -1 gives an empty one."""
        if not len(self.values):
            return Sparse(np.zeros(len(rows) + 1, np.int64), self.columns, self.values, self.width)
        starts = self.offsets.take(rows)
        return self.select(starts, np.maximum(self.offsets.take(rows + 1) - starts, 0))[0]

    def select(self, starts: Ints, lengths: Ints) -> tuple["Sparse", Ints]:
        """A table whose rows are the runs of cells at `starts`, and the indices of those cells."""
        offsets, rows = offsets_of(lengths), np.repeat(np.arange(len(lengths)), lengths)
        cells = (starts - offsets[:-1]).take(rows)
        cells += np.arange(len(cells))
        table = Sparse(offsets, self.columns.take(cells), self.values.take(cells), self.width)
        vars(table).update(lengths=lengths, rows=rows)
        return table, cells

    def pooled(self, groups: Ints, height: int) -> "Sparse":
        """The rows added up by their `groups` (rows,)."""
        return Sparse.count(groups[self.rows], self.columns, self.values, (height, self.width))

    def holding(self, values: Floats) -> "Sparse":
        """The same cells with other values."""
        other = Sparse(self.offsets, self.columns, values, self.width)
        vars(other).update(lengths=self.lengths, rows=self.rows)
        return other

    def scaled(self, factors: Floats) -> "Sparse":
        """Each row times its factor (rows,)."""
        return self.holding(self.values * factors.take(self.rows))

    def minus(self, other: "Sparse") -> "Sparse":
        """With `other` taken from the cells that this table has, down to 0 at most."""
        values = self.values.copy()
        if len(values):
            cells = self.rows * self.width + self.columns
            theirs = other.rows * self.width + other.columns
            at = np.minimum(np.searchsorted(cells, theirs), len(cells) - 1)
            found = cells.take(at) == theirs
            values[at[found]] -= other.values[found]
        return self.holding(np.maximum(values, 0))

    def add_to(self, table: Floats) -> None:
        """Add to a dense `table` of the same shape."""
        table[self.rows, self.columns] += self.values

    def dense(self) -> Floats:
        """(rows, width), in single precision."""
        table = np.zeros((len(self), self.width), np.float32)
        table[self.rows, self.columns] = self.values
        return table


class SegmentSum:
    """Adds up rows of a dense table in fixed groups, many times over.

    Groups of about the same size are padded to one size, so that each lot is a gather and a sum.
    That is several times faster than `np.add.reduceat` or a `bincount` for each column.
    """

    def __init__(self, groups: Ints, members: Ints, count: int, poll: Poll = no_poll) -> None:
        """Row `members[i]` is to be added to sum `groups[i]`, of `count` sums."""
        self._count = count
        self._lots: list[tuple[Ints, Ints]] = []
        sizes = np.bincount(groups, minlength=count)
        offsets = offsets_of(sizes)
        order = stable_order(groups)
        poll(0.5)
        members = np.append(members[order], -1)
        lots = np.ceil(2 * np.log2(np.maximum(sizes, 0.5))).astype(np.int64)
        for lot in np.flatnonzero(np.bincount(lots[sizes > 0])):
            poll(0.6)
            sums = np.flatnonzero(lots == lot)
            steps = np.arange(sizes[sums].max())[:, None]
            self._lots.append(
                (sums, members[np.where(steps < sizes[sums], offsets[sums] + steps, -1)])
            )

    def through(self, rows: Ints) -> "SegmentSum":
        """The summation that adds row `rows[member]` where this one adds row `member`."""
        other, rows = copy(self), np.append(rows, -1)
        other._lots = [(sums, rows.take(members)) for sums, members in self._lots]
        return other

    def __call__(self, table: Floats, poll: Poll = no_poll) -> Floats:
        """(count, width) from `table` (rows + 1, width), whose extra last row is zeros."""
        width = table.shape[1]
        result = np.zeros((self._count, width), table.dtype)
        for done, (sums, members) in enumerate(self._lots):
            poll(done / len(self._lots))
            for block in blocks(len(sums), len(members) * width):
                result[sums[block]] = table.take(members[:, block], axis=0).sum(axis=0)
        return result
