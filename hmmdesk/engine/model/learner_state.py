"""What a learner saves: lists of strings and flat arrays, each under a name."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.inputs.spelling import Hashes
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.numerics.arrays import Floats

_LARGEST_NUMBER = 1e12


@dataclass(frozen=True, eq=False)
class LearnerState:
    """Arrays have one dimension, and are of `int8`, `float32`, `float64` or `uint64`.

    The methods read what came from a file, and raise `ModelError` for whatever does not fit.
    """

    strings: dict[str, list[str]] = field(default_factory=dict)
    arrays: dict[str, NDArray[Any]] = field(default_factory=dict)

    def put_rows(self, name: str, rows: Sequence[Sequence[str]]) -> None:
        self.strings[name] = [cell for row in rows for cell in row]

    def rows(self, name: str, width: int) -> list[tuple[str, ...]]:
        """Distinct rows of `width` strings."""
        cells = self.strings.get(name)
        require(isinstance(cells, list) and set(map(type, cells)) <= {str})
        columns = [self.strings[name][at::width] for at in range(width)]
        require(len(columns[0]) == len(columns[-1]))
        rows = list(zip(*columns, strict=True))
        require(len(set(rows)) == len(rows))
        return rows

    def names(self, name: str) -> list[str]:
        """Distinct strings."""
        return [row[0] for row in self.rows(name, 1)]

    def weights(self, name: str, size: int) -> Floats:
        values = self._array(name, (np.float32, np.float64))
        require(len(values) == size and (np.abs(values) < _LARGEST_NUMBER).all())
        return values

    def grains(self, name: str, size: int) -> NDArray[np.int8]:
        """Weights that have been rounded to one byte."""
        values = self._array(name, (np.int8,))
        require(len(values) == size)
        return values

    def counts(self, name: str, size: int) -> list[float]:
        values = self.weights(name, size)
        require((values > 1 / _LARGEST_NUMBER).all())
        counts: list[float] = values.tolist()
        return counts

    def hashes(self, name: str) -> Hashes:
        values = self._array(name, (np.uint64,))
        require((values[1:] > values[:-1]).all())
        return values

    def _array(self, name: str, types: tuple[type, ...]) -> NDArray[Any]:
        values = self.arrays.get(name)
        require(isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype in types)
        return self.arrays[name].copy()
