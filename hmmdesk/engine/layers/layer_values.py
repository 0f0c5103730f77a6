"""What the learners take and give: one layer's values, and the layers before it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, repeat

import numpy as np

from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class LayerValues:
    """One layer's values for a run of words. The arrays must not change afterwards."""

    inventory: Sequence[str]
    """The empty string is "no value", which is learnt and suggested like any other."""
    codes: Ints
    """(words,): indices into `inventory`, -1 for undecided."""
    checked: Bools | None = None
    """(words,): a checked value trains fully, and another weakly. By default none is checked."""
    confidence: Floats | None = None
    """(words,): the probability of each value. By default all are certain."""
    corrected: Bools | None = None
    """(words,): the checked values that were chosen against a suggestion, if that is known."""

    @staticmethod
    def encode(values: Sequence[str | None]) -> "LayerValues":
        """Checked values, `None` for undecided."""
        inventory = [value for value in dict.fromkeys(values) if value is not None]
        numbers = {value: index for index, value in enumerate([None, *inventory], -1)}
        codes = np.fromiter(map(numbers.__getitem__, values), np.int32, len(values))
        return LayerValues(inventory, codes, codes >= 0)

    @staticmethod
    def blank(words: int) -> "LayerValues":
        """All undecided."""
        return LayerValues((), np.broadcast_to(np.int32(-1), words))

    def decode(self) -> list[str | None]:
        return [None if code < 0 else self.inventory[code] for code in self.codes.tolist()]

    def name(self, code: int) -> str:
        """As evidence for a later layer, an undecided value is an empty one."""
        return "" if code < 0 else self.inventory[code]

    def kept(self) -> Bools:
        """(words,): whether each has a checked value."""
        return (self.codes >= 0) & (False if self.checked is None else self.checked)

    def differ(self, other: "LayerValues") -> Bools:
        """(words,): where the `other` has another value, whatever the order of its inventory."""
        codes, size = self.codes, len(self.inventory)
        if self.inventory is not other.inventory and [*self.inventory] != [*other.inventory[:size]]:
            numbers = dict(zip(other.inventory, count()))
            moved = [*map(numbers.get, self.inventory, repeat(-2)), -1]
            codes = np.array(moved, np.int32).take(codes)
        different: Bools = codes != other.codes
        return different

    def named(self, name: str) -> Bools:
        """(words,): whether each has this `name`."""
        codes = [self.inventory.index(name)] if name in self.inventory else []
        return np.isin(self.codes, codes if name else [*codes, -1])

    def take(self, words: Ints) -> "LayerValues":
        return LayerValues(
            self.inventory,
            self.codes[words],
            None if self.checked is None else self.checked[words],
            None if self.confidence is None else self.confidence[words],
            None if self.corrected is None else self.corrected[words],
        )

    def replacing(self, words: Ints, others: "LayerValues") -> "LayerValues":
        """A few values as evidence, with `others` in the place of `words`."""
        values, confidence = self.decode(), self.certainty()
        for word, value in zip(words.tolist(), others.decode(), strict=True):
            values[word] = value
        confidence[words] = others.certainty()
        return replace(LayerValues.encode(values), checked=None, confidence=confidence)

    def certainty(self) -> Floats:
        """(words,): the confidence, and 0 for an undecided value."""
        return np.where(self.codes < 0, 0.0, 1.0 if self.confidence is None else self.confidence)

    def check(self, words: int) -> None:
        arrays = (self.codes, self.checked, self.confidence, self.corrected)
        if any(each is not None and len(each) != words for each in arrays):
            raise ValueError("Each layer must have one value for each word.")
        if self.codes.min(initial=-1) < -1 or self.codes.max(initial=-1) >= len(self.inventory):
            raise ValueError("Each value must be an index into the inventory, or -1.")


@dataclass(frozen=True, eq=False)
class EarlierLayers:
    """The earlier layers of a run of words, stored or suggested. A learner takes what it needs."""

    tags: LayerValues
    bundles: LayerValues | None = None
    lemmas: LayerValues | None = None
    given: Mapping[str, LayerValues] = field(default_factory=dict)
    """By name, the stored values of other columns, such as a second tagset. Any may be missing."""

    def take(self, words: Ints) -> "EarlierLayers":
        bundles, lemmas = (each and each.take(words) for each in (self.bundles, self.lemmas))
        given = {name: column.take(words) for name, column in self.given.items()}
        return EarlierLayers(self.tags.take(words), bundles, lemmas, given)

    def replacing(self, words: Ints, others: "EarlierLayers") -> "EarlierLayers":
        """With `others` in the place of `words`. It lacks a layer that they lack."""
        blank = LayerValues.blank(len(self.tags.codes))
        bundles, lemmas = (
            new and (old or blank).replacing(words, new)
            for old, new in ((self.bundles, others.bundles), (self.lemmas, others.lemmas))
        )
        return EarlierLayers(self.tags.replacing(words, others.tags), bundles, lemmas, self.given)

    def check(self, words: int) -> None:
        for layer in filter(None, (self.tags, self.bundles, self.lemmas, *self.given.values())):
            layer.check(words)
