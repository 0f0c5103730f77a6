"""Stored values that are open to doubt, whatever has raised it."""

from dataclasses import dataclass, fields
from enum import IntFlag

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints


class Ground(IntFlag):
    """What there is to say of a slip besides the counts of its form."""

    MODEL = 1
    CLASH = 2
    FEATURE = 4
    SPELLING = 8
    UNLISTED = 16


@dataclass(frozen=True, eq=False)
class Suspects:
    words: NDArray[np.intp]
    rivals: Ints
    """The id of the value that is suggested in the place of the stored one."""
    scores: Floats
    """The log odds that the stored value is wrong."""
    grounds: Ints
    chances: Floats
    """(suspects, 2): what the model gives the rival and, if it is a tag, the stored value."""

    @classmethod
    def of(cls, words: Ints, rivals: Ints, scores: Floats, ground: Ground) -> "Suspects":
        grounds = np.full(len(words), ground.value)
        return cls(words.astype(np.intp), rivals, scores, grounds, np.zeros((len(words), 2)))

    def take(self, at: Ints | Bools) -> "Suspects":
        return Suspects(*(getattr(self, field.name)[at] for field in fields(self)))

    def plus(self, others: "Suspects") -> "Suspects":
        columns = ((getattr(self, one.name), getattr(others, one.name)) for one in fields(self))
        return Suspects(*map(np.concatenate, columns)).likeliest()

    def likeliest(self) -> "Suspects":
        """One for each word, with its likeliest rival and all the grounds for that rival."""
        ranked = self.take(np.lexsort((-self.scores, self.words)))
        _, firsts, places = np.unique(ranked.words, return_index=True, return_inverse=True)
        best = ranked.take(firsts)
        agreeing = ranked.rivals == best.rivals[places]
        np.bitwise_or.at(best.grounds, places[agreeing], ranked.grounds[agreeing])
        np.maximum.at(best.chances, places[agreeing], ranked.chances[agreeing])
        return best
