"""Keeping to the person's tags for the words that she has corrected.

A context can speak so strongly for a tag that a word has never had that the HMM prefers it, and is
then often right. But someone who has just corrected that very word must see that she was heard. So
her tag is suggested, as a doubtful one, and the HMM's own choice comes next.
"""

from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.numerics.arrays import Floats, Ints, first_maxima
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.emissions import Lexicon

SHARE = 0.5
"""The probability that her tag gets over and above the HMM's, which is scaled to the rest."""


@dataclass(frozen=True, eq=False)
class CorrectedWords:
    rows: Ints
    """(folds,): each corrected word's row in `known`, and -1 for the other words."""
    known: Sparse
    """(corrected words, tags): every tag that is stored, inherited or listed for each."""
    usual: Ints
    """(corrected words,): the commonest of its counted tags."""

    @staticmethod
    def of(corrected: Ints, lexicon: Lexicon) -> "CorrectedWords":
        """`corrected` holds the folds of the corrected words."""
        folds = np.unique(corrected)
        rows = np.full(len(lexicon.by_fold), -1)
        rows[folds] = np.arange(len(folds))
        counted = lexicon.by_fold.take(folds)
        usual = counted.columns[first_maxima(counted.values, counted.rows)]
        return CorrectedWords(rows, counted + lexicon.listed.take(folds), usual)

    def overrule(self, folds: Ints, tags: Ints) -> tuple[Ints, Ints]:
        """The words that have never had their tag in `tags` (words,), and the tag for each."""
        rows = self.rows.take(folds)
        words = np.flatnonzero(rows >= 0)
        rows, known = rows[words], self.known
        cells = known.rows * known.width + known.columns
        new = ~np.isin(rows * known.width + tags[words], cells)
        return words[new], self.usual[rows[new]]

    def apply(self, folds: Ints, tags: Ints, rows: Floats) -> None:
        """Change the suggested `tags` (words,) and the posteriors in `rows` (words, tags)."""
        words, instead = self.overrule(folds, tags)
        tags[words] = instead
        rows[words] *= 1 - SHARE
        rows[words, instead] += SHARE
