"""What a word's values in other columns, such as a second tagset, say of its bundle."""

import re
from collections.abc import Mapping

import numpy as np

from hmmdesk.engine.inputs.spelling import Hashes
from hmmdesk.engine.layers.counts import distinct
from hmmdesk.engine.layers.hashing import hash_of
from hmmdesk.engine.layers.layer_values import LayerValues
from hmmdesk.engine.numerics.arrays import Ints

_PIECES, _OF_VALUE = 6, 12
_SEPARATORS = re.compile(r"[\W_]+")
_SMOOTHING = 2.0


def informative(column: Ints, tags: Ints, bundles: Ints) -> bool:
    """Whether a `column`'s values add to the tags in telling each word's bundle from the others'.

    One that does not would only help the regression to learn its cases by heart.
    """
    filled = column >= 0

    def others(*columns: Ints) -> Ints:
        groups = distinct(*(each[filled] for each in columns))[1]
        return np.bincount(groups)[groups] - 1

    usual = (others(tags, bundles) + 0.5) / (others(tags) + 0.5)
    told = (others(tags, column, bundles) + _SMOOTHING * usual) / (
        others(tags, column) + _SMOOTHING
    )
    return bool(np.log(told / usual).sum() > 0)


def _of_value(name: str, value: str) -> list[int]:
    """The whole of a value such as `go-PST.3SG` or `Ncsmg`, its two ends and its last pieces."""
    if not value:
        return [0] * _OF_VALUE
    pieces = [f"piece {each}" for each in _SEPARATORS.split(value)[-_PIECES:] if each]
    ends = [f"start {value[:3]}", f"end {value[-1:]}", f"end {value[-2:]}"]
    features = [hash_of(f"{name} {each}") for each in (*[f"whole {value}"] * 3, *ends, *pieces)]
    return features + [0] * (_PIECES - len(pieces))


def given_features(given: Mapping[str, LayerValues], at: Ints) -> Hashes:
    """(slots, words): of the values that the words `at` have in the `given` columns."""
    rows = [np.zeros((0, len(at)), np.uint64)]
    for name, column in given.items():
        used, numbers = np.unique(column.codes[at], return_inverse=True)
        table = [_of_value(name, column.name(code)) for code in used.tolist()]
        rows.append(np.array(table, np.uint64).reshape(-1, _OF_VALUE).T[:, numbers])
    return np.vstack(rows)
