"""How far adjacent words agree in each attribute, counted for each pair of tags."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.layers.bundles import parse
from hmmdesk.engine.layers.layer_values import LayerValues
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, normalised, product
from hmmdesk.engine.polling import Poll, polled

_TAGS = 32
_ATTRIBUTES = 16
_PARTS = 96
_SMOOTHING = 3.0
_POWER = 1.5
"""Above 1, because a neighbour's bundle is only guessed, which flattens the factors."""


class Parts:
    """The commonest attribute=value parts of the first tags' bundles."""

    def __init__(self, bundles: Mapping[str, Sequence[str]]) -> None:
        """`bundles` has those of each tag."""
        self.tags = {tag: at for at, tag in enumerate(list(bundles)[:_TAGS])}
        parsed = {tag: [parse(each) or {} for each in bundles[tag]] for tag in self.tags}
        uses = Counter(part for row in parsed.values() for each in row for part in each.items())
        parts = [part for part, _ in uses.most_common(_PARTS)]
        values = Counter(attribute for attribute, _ in parts)
        self.attributes = [name for name, count in values.most_common(_ATTRIBUTES) if count > 1]
        parts = [part for part in parts if part[0] in self.attributes]
        self.attribute = np.array([self.attributes.index(name) for name, _ in parts], np.int64)
        """(parts,)"""
        self.rivals = (self.attribute[:, None] == self.attribute).astype(np.float32)
        """(parts, parts): 1 for two of one attribute."""
        self._numbers = {part: at for at, part in enumerate(parts)}
        self.of_tag = {tag: self.of(bundles[tag]) for tag in self.tags}

    def of(self, bundles: Sequence[str]) -> Floats:
        """(bundles, parts): 1 where the bundle has the part."""
        table = np.zeros((len(bundles), len(self._numbers)), np.float32)
        for row, bundle in zip(table, bundles, strict=True):
            for part in self._numbers.keys() & (parse(bundle) or {}).items():
                row[self._numbers[part]] = 1
        return table


@dataclass(frozen=True, eq=False)
class FeatureAgreement:
    parts: Parts
    ratios: Floats
    """(2, tags + 1, tags + 1, attributes): how much more often than by chance two such neighbours
    have the same value, and different values, less 1. The last tag stands for all others."""

    @staticmethod
    def count(
        parts: Parts, pairs: Mapping[tuple[str, ...], float], poll: Poll
    ) -> "FeatureAgreement":
        """From the counts of a tag and its bundle, with the next word's tag and bundle."""
        tables: dict[tuple[int, int, int], dict[tuple[str, str], float]] = {}
        parsed = {each: parse(each) or {} for each in {one for pair in pairs for one in pair[1::2]}}
        for (tag, bundle, next_tag, next_bundle), count in polled(pairs.items(), poll):
            if tag in parts.tags and next_tag in parts.tags:
                first, second = parsed[bundle], parsed[next_bundle]
                for name in first.keys() & second.keys() & set(parts.attributes):
                    key = parts.tags[tag], parts.tags[next_tag], parts.attributes.index(name)
                    table, values = tables.setdefault(key, {}), (first[name], second[name])
                    table[values] = table.get(values, 0) + count
        ratios = np.zeros(_shape(parts), np.float32)
        for key, table in tables.items():
            poll(1.0)
            margins: tuple[dict[str, float], ...] = ({}, {})
            for values, count in table.items():
                for margin, value in zip(margins, values, strict=True):
                    margin[value] = margin.get(value, 0) + count
            total = sum(table.values())
            same = sum(count for (left, right), count in table.items() if left == right)
            chance = sum(count * margins[1].get(value, 0) for value, count in margins[0].items())
            seen, expected = (np.array([each, total - each]) for each in (same, chance / total))
            ratios[:, *key] = (seen + _SMOOTHING) / (expected + _SMOOTHING) - 1
        return FeatureAgreement(parts, ratios)

    def apply(
        self, tables: Mapping[str, tuple[Ints, Floats]], stored: LayerValues, follows: Bools
    ) -> None:
        """Reweigh `tables` in place: for each tag, its words and their bundles' probabilities.

        A checked bundle among the `stored` is what its neighbours agree with. `follows` (words,)
        says whether each word is in the sentence of the one before.
        """
        parts = self.parts
        tags = np.full(len(follows), -1)
        shares = np.zeros((len(follows), len(parts.attribute)), np.float32)
        shared = [(tag, *tables[tag]) for tag in tables if tag in parts.tags]
        for tag, words, table in shared:
            tags[words], shares[words] = parts.tags[tag], product(table, parts.of_tag[tag])
        if (kept := stored.kept()).any():
            used, numbers = np.unique(stored.codes[kept], return_inverse=True)
            shares[kept] = parts.of(list(map(stored.name, used.tolist())))[numbers]
        others = product(shares, parts.rivals) - shares
        same, different = (
            self.ratios[:, tags[:-1], tags[1:]][..., parts.attribute] * follows[1:, None]
        )
        factors = np.ones_like(shares)
        factors[1:] *= 1 + shares[:-1] * same + others[:-1] * different
        factors[:-1] *= 1 + shares[1:] * same + others[1:] * different
        logs = _POWER * np.log(np.clip(factors, 1e-2, 1e2))
        for tag, words, table in shared:
            odds = table * np.exp(product(logs[words], parts.of_tag[tag].T))
            table[:] = normalised(odds) * table.sum(axis=1, keepdims=True)

    def save(self, state: LearnerState) -> None:
        state.arrays["agreement"] = self.ratios.flatten()

    @staticmethod
    def load(state: LearnerState, parts: Parts) -> "FeatureAgreement":
        ratios = state.weights("agreement", int(np.prod(_shape(parts))))
        return FeatureAgreement(parts, ratios.reshape(_shape(parts)))


def _shape(parts: Parts) -> tuple[int, ...]:
    return 2, len(parts.tags) + 1, len(parts.tags) + 1, len(parts.attributes)
