"""Sentences that a text holds more than once, as when a file has been imported twice."""

import numpy as np

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.spelling import mix
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.numerics.arrays import Ints, ranges


def first_copies(text: Text) -> Ints:
    """(sentences,): the first sentence that has the same words as each, in any casing."""
    places = ranges(np.zeros_like(text.lengths), text.lengths)
    hashes = mix(mix(np.zeros(len(places), np.uint64), places), forms_of(text).fold_of_word)
    sums = np.append(np.uint64(0), hashes.cumsum())[text.starts]
    _, firsts, groups = np.unique(np.diff(sums), return_index=True, return_inverse=True)
    return firsts.take(groups)


def first_places(text: Text) -> Ints:
    """(words,): where each word stands in the first copy of its sentence."""
    return ranges(text.starts[first_copies(text)], text.lengths)
