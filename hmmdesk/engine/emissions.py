"""P(tag | word): a word's own tags, then those of its other casings, then the guess."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmdesk.engine.arrays import Bools, Floats, Ints, blocks, normalised, row_sums
from hmmdesk.engine.forms import Forms
from hmmdesk.engine.guesser import Guesses
from hmmdesk.engine.polling import Poll
from hmmdesk.engine.sparse import Sparse

GUESS = 0.8
FRESH = 4.0
"""How many tags the guess is worth."""
CASING = 1.0
PLAIN_GUESS = 1e-3
UNLISTED = 0.01
"""What is left of a tag's chance when the word list gives the word only other tags."""
_FLOOR = 1e-9
PRUNE = 5e-3
MOST = 12


@dataclass(frozen=True, eq=False)
class Lexicon:
    """What is known of the tags of a text's words."""

    by_form: Sparse
    """(forms, tags): counts."""
    by_fold: Sparse
    """(folds, tags): counts over all casings."""
    listed: Sparse
    """(folds, tags): the tags that a word list allows."""
    classed: Sparse
    """(folds, tags): the tags of named classes, weighted against one guess."""
    hints: Sparse
    """(folds, tags): soft counts from Baum-Welch, weighted likewise."""

    @property
    def tables(self) -> tuple[Sparse, ...]:
        return self.by_form, self.by_fold, self.listed, self.classed, self.hints

    @property
    def known(self) -> Bools:
        """(folds,): whether a person has said anything of the word."""
        return self.by_fold.lengths + self.listed.lengths + self.classed.lengths > 0


@dataclass(frozen=True, eq=False)
class Emissions:
    forms: Forms
    lexicon: Lexicon
    guesses: Guesses | Floats
    """The plain model has no guesser, and guesses P(tag) (tags,) for every word."""
    fresh: Sparse
    """(folds, tags): checked tags that came after the guesser was fitted."""

    def rows(self, forms: Ints, without: Floats | None = None) -> Floats:
        """(forms, tags): P(tag | form), leaving out the votes in `without` (forms, tags)."""
        lexicon, folds = self.lexicon, self.forms.fold[forms]
        own = lexicon.by_form.take(forms).dense()
        if isinstance(self.guesses, Guesses):
            guess, worth = self.guesses.rows(forms), GUESS
            if without is not None:
                shares = row_sums(without) / np.maximum(row_sums(own), 1e-9)
                guess = self.guesses.forget(forms, guess, without, shares)
        else:
            guess, worth = np.tile(self.guesses.astype(np.float32), (len(forms), 1)), PLAIN_GUESS
        if len(lexicon.listed.values):
            guess = normalised(guess * (lexicon.listed.take(folds).dense() + UNLISTED))
        for soft in (lexicon.classed, lexicon.hints):
            if len(soft.values):
                guess = normalised(guess + soft.take(folds).dense())
        if isinstance(self.guesses, Guesses):
            if len(self.fresh.values):
                guess += FRESH * self.fresh.take(folds).dense()
            others = np.maximum(lexicon.by_fold.take(folds).dense() - own, 0)
            guess += others * (CASING / np.maximum(row_sums(others), 1))
            guess /= row_sums(guess)
        if without is not None:
            own = np.maximum(own - without, 0)
        guess *= worth
        guess += own
        guess /= row_sums(guess)
        guess += _FLOOR
        return guess

    def candidates(self, poll: Poll) -> Sparse:
        """(forms, tags): P(tag | form) for the tags that are worth decoding."""
        if not self._candidates:
            size, tags = len(self.forms), self.lexicon.by_form.width
            parts = [Sparse.empty(0, tags)]
            for block in blocks(size, tags):
                poll(block.start / size)
                parts.append(prune(self.rows(np.arange(block.start, block.stop)), PRUNE, MOST))
            self._candidates.append(Sparse.stack(parts))
        return self._candidates[0]

    @cached_property
    def _candidates(self) -> list[Sparse]:
        return []


def prune(rows: Floats, least: float, most: int) -> Sparse:
    """Each row's `most` likeliest tags that reach `least`. At least one stays."""
    kept = Sparse.of(rows, min(least, 0.5 / rows.shape[1]))
    if not (kept.lengths > most).any():
        return kept
    # Positive floats sort as their bits do, so one integer sort ranks the tags of all rows.
    bits = kept.values.astype(np.float32).view(np.int32) >> 8
    keys = (kept.rows << 44) | ((0x7FFFFF - bits.astype(np.int64)) << 20) | kept.columns
    keys.sort()
    keys = keys[np.arange(len(keys)) - kept.offsets[kept.rows] < most]
    columns = keys & 0xFFFFF
    offsets = np.append(0, np.cumsum(np.minimum(kept.lengths, most)))
    return Sparse(offsets, columns, rows[keys >> 44, columns], kept.width)
