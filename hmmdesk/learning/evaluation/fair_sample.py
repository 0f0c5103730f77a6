"""Which checked words can stand for the text when the model is measured."""

import numpy as np

from hmmdesk.engine import Text
from hmmdesk.engine.inputs.repeats import first_places
from hmmdesk.engine.numerics.arrays import Bools, ranges

LEAST_RUN = 5
"""So many finished sentences in a row show that they were read, and not picked."""


def fair_sample(text: Text, done: Bools) -> Bools:
    """(words,): those of the passages that are done throughout, each sentence once.

    Teach, the doubtful words and the slips pick hard words, and a batch or a sentence here and
    there is mostly picked for being easy. Where most finished sentences stand scattered, the runs
    among them have come about by chance, and nothing is fair.
    """
    finished = np.diff(np.flatnonzero(~done).searchsorted(text.starts)) == 0
    firsts, stops = np.flatnonzero(np.diff(finished, prepend=False, append=False)).reshape(-1, 2).T
    long = stops - firsts >= LEAST_RUN
    read = np.zeros_like(finished)
    read[ranges(firsts[long], (stops - firsts)[long])] = True
    if 2 * text.lengths[read].sum() < text.lengths[finished].sum():
        return np.zeros_like(done)
    return without_repeats(text, np.repeat(read, text.lengths))


def without_repeats(text: Text, words: Bools) -> Bools:
    """(words,): of the `words` that stand at one place in identical sentences, only the first."""
    chosen = np.flatnonzero(words)
    places = first_places(text)[chosen]
    once = np.zeros_like(words)
    once[chosen[np.unique(places, return_index=True)[1]]] = True
    return once
