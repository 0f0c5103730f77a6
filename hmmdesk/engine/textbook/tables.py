"""Unsmoothed counts of tagged words, and the four tables of their relative frequencies."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.inputs.checks import check_labels
from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.text import Labels, Text
from hmmdesk.engine.numerics.arrays import Floats
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.tag_weights import WeightedLabels
from hmmdesk.engine.scores.transitions import TransitionCounts

TABLE_KINDS = ("emission", "transition", "tag-given-word", "previous-given-tag")


@dataclass(frozen=True, eq=False)
class Counts:
    """Every stored tag counts once, checked or not. A pair counts if both its tags are known."""

    words: Sequence[str]
    """The normalised words of the text."""
    emissions: Sparse
    """(words, tags)"""
    pairs: Floats
    """(tags + 1, tags + 1): a tag and the next, with the sentence boundary last."""

    @staticmethod
    def of(text: Text, labels: Labels) -> "Counts":
        check_labels(text, labels)
        tagged = labels.tags >= 0
        if not tagged.any():
            raise ModelError("There is nothing to count: no word has a tag.")
        forms = forms_of(text)
        weighted = WeightedLabels.of(forms, Labels(labels.tagset, labels.tags, tagged))
        emissions = weighted.by_form(forms).pooled(forms.spelling, len(forms.spellings))
        return Counts(forms.spellings, emissions, TransitionCounts.count(forms, weighted).pairs)


class TableRow(NamedTuple):
    given: str
    outcome: str
    occurrences: int
    probability: float
    """P(outcome | given)"""


def boundary_name(tagset: Sequence[str]) -> str:
    """`$`, repeated until it is not a tag."""
    name = "$"
    while name in tagset:
        name += "$"
    return name


def table(text: Text, labels: Labels, kind: str) -> list[TableRow]:
    """The rows of one of `TABLE_KINDS` that are not zero, by `given` and then likeliest first."""
    if kind not in TABLE_KINDS:
        raise ValueError(f"The kind of table must be one of {', '.join(TABLE_KINDS)}.")
    counts = Counts.of(text, labels)
    tags = [*labels.tagset, boundary_name(labels.tagset)]
    if kind in ("emission", "tag-given-word"):
        cells, names = counts.emissions, counts.words
    else:
        cells, names = Sparse.of(counts.pairs, 1), tags
    givens = [names[row] for row in cells.rows.tolist()]
    outcomes = [tags[column] for column in cells.columns.tolist()]
    if kind in ("emission", "previous-given-tag"):
        givens, outcomes = outcomes, givens
    entries = list(zip(givens, outcomes, cells.values.astype(np.int64).tolist(), strict=True))
    totals: Counter[str] = Counter()
    for given, _, count in entries:
        totals[given] += count
    rows = [TableRow(given, outcome, n, n / totals[given]) for given, outcome, n in entries]
    return sorted(rows, key=lambda row: (row.given, -row.occurrences, row.outcome))
