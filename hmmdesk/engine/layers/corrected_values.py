"""Keeping to the person's values for the forms that she has corrected, as for tags."""

from collections.abc import Mapping, Sequence

import numpy as np

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.layers.counts import FOLD, TAG, Analysis, Numbering, distinct
from hmmdesk.engine.layers.layer_values import LayerValues
from hmmdesk.engine.numerics.arrays import Ints, offsets_of
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.corrected_words import SHARE

CorrectedValues = Mapping[tuple[str, str], str]
"""By fold and tag."""


def corrected_values(text: Text, tags: LayerValues, values: LayerValues) -> CorrectedValues:
    """Of each form and tag that has a correction, and no other checked value."""
    if values.corrected is None:
        return {}
    forms, checked = forms_of(text), values.kept()
    touched = np.zeros(len(forms.folds), np.bool_)
    touched[forms.fold_of_word[checked & values.corrected]] = True
    words = np.flatnonzero(checked & touched.take(forms.fold_of_word))
    firsts, keys = distinct(forms.fold_of_word[words], tags.codes[words])
    codes = values.codes[words]
    kept = np.zeros(len(firsts), np.bool_)
    kept[keys[values.corrected[words]]] = True
    kept[keys[codes != codes[firsts][keys]]] = False
    columns = (each[words[firsts[kept]]] for each in (forms.fold_of_word, tags.codes, values.codes))
    return {
        (forms.folds[fold], tags.name(tag)): values.name(code)
        for fold, tag, code in zip(*(each.tolist() for each in columns), strict=True)
    }


def keep_to(
    corrected: CorrectedValues,
    rows: Sparse,
    entries: Sequence[Analysis],
    entry_of_word: Ints,
    numbering: Numbering,
) -> Sparse:
    """`rows` (words, values), with her value put first wherever it is not."""
    if not corrected:
        return rows
    values = (corrected.get((entry[FOLD], entry[TAG])) for entry in entries)
    hers = np.array([-1 if each is None else numbering[each] for each in values])[entry_of_word]
    signed = np.where(rows.columns == hers[rows.rows], rows.values, 0)
    own = np.bincount(rows.rows, signed, len(rows))
    behind = own == 0
    behind[rows.rows[rows.values - signed >= own[rows.rows]]] = True
    behind &= hers >= 0
    shares = Sparse(offsets_of(behind * 1), hers[behind], np.full(behind.sum(), SHARE), rows.width)
    return rows.scaled(1 - SHARE * behind) + shares
