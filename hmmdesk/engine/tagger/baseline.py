"""The most-frequent-tag baseline, which any tagger should beat."""

from collections.abc import Sequence

import numpy as np

from hmmdesk.engine.inputs.forms import look_up
from hmmdesk.engine.inputs.spelling import fold, normalise
from hmmdesk.engine.numerics.arrays import Ints, blocks
from hmmdesk.engine.tagger.tagger import Model, parameters_of


def commonest_tags(model: Model, words: Sequence[str]) -> Ints:
    """(words,): the tag that each word had most often in training, in any casing.

    A word that had none gets the commonest tag of all.
    """
    parameters = parameters_of(model)
    counts = parameters.statistics.lexicon.by_fold
    folds = look_up(parameters.fold_numbers, [fold(normalise(word)) for word in words])
    tags = np.full(len(words), counts.column_totals.argmax())
    for block in blocks(len(words), len(model.tagset)):
        rows = counts.take(folds[block]).dense()
        tags[block] = np.where(rows.any(axis=1), rows.argmax(axis=1), tags[block])
    return tags
