"""Format 1 of the model file: one tagger.

Its fields are a JSON header with the strings, then the arrays in a fixed order. Nothing in it is
executed, and every size and index is checked before use.
"""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.inputs.text import MAX_TAGS
from hmmdesk.engine.model.bundle_file import ModelBundle
from hmmdesk.engine.model.envelope import TAGGER, Body, pack, parsing, require
from hmmdesk.engine.model.parameters import Parameters, Statistics
from hmmdesk.engine.numerics.arrays import Floats, offsets_of
from hmmdesk.engine.numerics.regression import Weights
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.emissions import Lexicon
from hmmdesk.engine.scores.guesser import CLASSES, Guesser
from hmmdesk.engine.scores.reranker import CELLS, Reranker
from hmmdesk.engine.scores.transitions import TransitionCounts

_LARGEST_NUMBER = 1e12


def write(parameters: Parameters, notes: Mapping[str, str]) -> bytes:
    statistics, guesser, reranker = parameters.statistics, parameters.guesser, parameters.reranker
    lexicon, neighbours = statistics.lexicon, statistics.neighbours
    header = {
        "tagset": list(parameters.tagset),
        "spellings": list(parameters.spellings),
        "folds": list(parameters.folds),
        "closed": [tag for tag in parameters.tagset if tag in parameters.closed],
        "notes": dict(notes),
        "plain": guesser is None,
        "expected": statistics.expected is not None,
    }
    fields: list[bytes] = []

    def add(array: NDArray[Any], dtype: str) -> None:
        fields.append(array.astype(dtype).tobytes())

    for table in (
        *lexicon.tables,
        *(neighbours.after, neighbours.before, parameters.shortlists),
    ):
        add(table.lengths, "<u4")
        add(table.columns, "<u4")
        add(table.values, "<f8")
    add(neighbours.pairs, "<f8")
    if statistics.expected is not None:
        add(statistics.expected, "<f8")
    if guesser is not None and reranker is not None and statistics.context_counts is not None:
        add(guesser.hashes, "<u8")
        add(guesser.classes, "<u4")
        for floats in (guesser.usual, guesser.weights.sparse, guesser.weights.dense):
            add(floats, "<f4")
        add(statistics.context_counts, "<f4")
        add(reranker.slots, "<u4")
        add(reranker.table, "i1")
    return pack(TAGGER, header, fields)


def read(data: bytes) -> tuple[Parameters, dict[str, str]]:
    """Of a file with several layers, the first."""
    first = ModelBundle.from_bytes(data).taggers[0]
    with parsing():
        return _parse(_Fields(first))


class _Fields(Body):
    """Reads arrays too."""

    def integers(self, count: int, limit: int) -> NDArray[np.int64]:
        values = np.frombuffer(self.next(), "<u4").astype(np.int64)
        require(len(values) == count and (values < limit).all())
        return values

    def floats(self, dtype: str, *shape: int, least: float = 0) -> Floats:
        values: Floats = np.frombuffer(self.next(), dtype).reshape(shape).astype(dtype[1:])
        require(((values >= least) & (values < _LARGEST_NUMBER)).all())
        return values

    def sparse(self, height: int, width: int) -> Sparse:
        offsets = offsets_of(self.integers(height, width + 1))
        columns = self.integers(int(offsets[-1]), width)
        values = self.floats("<f8", len(columns), least=1 / _LARGEST_NUMBER)
        return Sparse(offsets, columns, values, width)


def _strings(value: object) -> list[str]:
    if not isinstance(value, list) or not set(map(type, value)) <= {str}:
        raise TypeError("not a list of strings")
    require(len(set(value)) == len(value))
    return value


def _parse(fields: _Fields) -> tuple[Parameters, dict[str, str]]:
    header = json.loads(bytes(fields.next()))
    tagset, spellings, folds = (_strings(header[key]) for key in ("tagset", "spellings", "folds"))
    notes = header["notes"]
    require(isinstance(notes, dict) and all(isinstance(note, str) for note in notes.values()))
    tags = len(tagset)
    require(0 < tags <= MAX_TAGS)
    lexicon = Lexicon(
        fields.sparse(2 * len(spellings), tags),
        *(fields.sparse(len(folds), tags) for _ in range(4)),
    )
    after, before = (fields.sparse(len(folds), tags * (tags + 1)) for _ in range(2))
    shortlists = fields.sparse(2 * len(spellings), tags)
    require((shortlists.values <= 1.001).all())
    shortlists = shortlists.holding(shortlists.values.astype(np.float32))
    neighbours = TransitionCounts(fields.floats("<f8", tags + 1, tags + 1), after, before)
    expected = fields.floats("<f8", tags + 1, tags + 1) if header["expected"] else None
    guesser = context_counts = reranker = None
    if not header["plain"]:
        hashes = np.frombuffer(fields.next(), "<u8").astype(np.uint64)
        require((hashes[1:] > hashes[:-1]).all())
        classes = fields.integers(tags, CLASSES)
        usual = fields.floats("<f4", -1)
        require(len(usual) % 2 == 0 and classes.max() + 1 < len(usual) // 2 <= CLASSES + 1)
        sparse = fields.floats("<f4", len(hashes) + 1, tags, least=-_LARGEST_NUMBER)
        dense = fields.floats("<f4", len(usual) + 3, tags, least=-_LARGEST_NUMBER)
        guesser = Guesser(hashes, Weights(sparse, dense), classes, usual)
        context_counts = fields.floats("<f4", len(folds), len(usual) + 2)
        slots = fields.integers(tags, tags)
        reranker = Reranker(np.frombuffer(fields.next(), np.int8).reshape(CELLS).copy(), slots)
    require(not len(fields.rest))
    statistics = Statistics(lexicon, neighbours, context_counts, expected)
    closed = frozenset(_strings(header.get("closed", [])))
    return (
        Parameters(
            tuple(tagset), spellings, folds, statistics, guesser, reranker, shortlists, closed
        ),
        notes,
    )
