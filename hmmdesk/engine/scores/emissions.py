"""P(tag | word): a word's own tags, then those of its other casings, then the guess."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.inputs.forms import Forms
from hmmdesk.engine.numerics.arrays import (
    Bools,
    Floats,
    Ints,
    blocks,
    normalised,
    offsets_of,
    row_sums,
)
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll
from hmmdesk.engine.scores.guesser import Guesses

_GUESS = 0.8
"""How many tags the guess is worth: less than one, so that a single correction prevails."""
_PLAIN_GUESS = 1e-3
_FRESH = 4.0
"""How many guesses a tag is worth while the guesser has not learnt from it."""
_UNLISTED = 0.003
"""What is left of a tag's chance when the word list gives the word only other tags."""
_FLOOR = 1e-9
_CLOSED = 1e-12
"""What is left of a closed tag's chance for a word that has never had it: less than the floor."""
_ROUNDING = 1e-6

# Pruning. Most of a text is common words, and their counts are good enough to prune harder.
_MOST_TAGS = 12
_LEAST = 0.004
_ATTESTED = 10
_LEAST_ATTESTED = 0.012
_FINE_TAGSET = 64
_PLAIN_MOST_TAGS = 32
_PLAIN_LEAST = 2e-4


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

    def chances(
        self,
        forms: Forms,
        rows: Ints,
        guess: Floats,
        without: Floats | None = None,
        plain: bool = False,
    ) -> Floats:
        """(rows, tags): P(tag | form) for the forms in `rows`. It overwrites their `guess`.

        The weighted in `without` (rows, tags) are left out.
        """
        folds, own = forms.fold.take(rows), self.by_form.take(rows)
        if len(self.listed.values):
            guess *= _UNLISTED
            listed = self.listed.take(folds)
            guess[listed.rows, listed.columns] /= _UNLISTED
            guess /= row_sums(guess)
        # Each source is weighed against the mixture of all before it, whose sum is `weight`.
        weight = np.ones(len(rows))
        sources = [each.take(folds) for each in (self.classed, self.hints) if len(each.values)]
        if not plain:
            others = self.by_fold.take(folds).minus(own)
            sources.append(others.scaled(1 / np.maximum(others.totals, 1)))
        for source in sources:
            source.scaled(weight).add_to(guess)
            weight *= 1 + source.totals
        weight /= _PLAIN_GUESS if plain else _GUESS
        if without is not None:
            own = own.minus(Sparse.of(without, _FLOOR))
        own.scaled(weight).add_to(guess)
        guess /= row_sums(guess)
        guess += _FLOOR
        return guess


@dataclass(frozen=True, eq=False)
class Emissions:
    forms: Forms
    lexicon: Lexicon
    guesses: Guesses | Floats
    """The plain model has no guesser, and guesses P(tag) (tags,) for every word."""
    fresh: Sparse
    """(folds, tags): checked tags that came after the guesser was fitted."""
    withdrawn: Sparse
    """(forms, tags): checked tags to which it was fitted, and that have gone since."""
    shortlists: Sparse | None
    """(forms, tags): the `likely` tags of the forms for which a model has them ready."""
    closed: Bools
    """(tags,)"""

    def rows(self, forms: Ints, without: Floats | None = None) -> Floats:
        """(forms, tags): P(tag | form), leaving out the counts in `without` (forms, tags)."""
        rows = self._as_if_open(forms, without)
        if not self.closed.any():
            return rows
        rows[self.barred(forms, without)] *= _CLOSED
        return normalised(rows)

    def barred(self, forms: Ints, without: Floats | None = None) -> Bools:
        """(forms, tags): the closed tags that no casing of a form has had, apart from `without`."""
        lexicon, folds = self.lexicon, self.forms.fold.take(forms)
        had = lexicon.by_fold.take(folds).dense()
        if without is not None:
            had -= without
        for source in (lexicon.listed, lexicon.classed):
            had += np.sign(source.take(folds).dense())
        return self.closed & (had < _ROUNDING)

    def _as_if_open(self, forms: Ints, without: Floats | None) -> Floats:
        if not isinstance(self.guesses, Guesses):
            guess = np.tile(self.guesses.astype(np.float32), (len(forms), 1))
            return self.lexicon.chances(self.forms, forms, guess, without, plain=True)
        guess = self.guesses.rows(forms)
        if without is not None or len(self.withdrawn.values):
            gone = self.withdrawn.take(forms)
            totals = np.maximum(self.lexicon.by_form.take(forms).totals + gone.totals, _FLOOR)
            weighted = gone.dense() if without is None else gone.dense() + without
            shares = row_sums(weighted) / totals.astype(np.float32)[:, None]
            guess = self.guesses.forget(forms, guess, weighted, shares)
        if len(self.fresh.values):
            # This stands in for what the guesser will learn from them when it is next fitted.
            fresh = self.fresh.take(self.forms.fold[forms])
            fresh.scaled(np.full(len(forms), _FRESH)).add_to(guess)
            guess /= row_sums(guess)
        return self.lexicon.chances(self.forms, forms, guess, without)

    def likely(self, forms: Ints, without: Floats | None = None) -> Sparse:
        """`rows`, for only the tags that are worth decoding."""
        if not isinstance(self.guesses, Guesses):
            return prune(self.rows(forms, without), _PLAIN_LEAST, _PLAIN_MOST_TAGS)
        attested = self.lexicon.by_form.totals.take(forms)[:, None] >= _ATTESTED
        least = np.where(attested, np.float32(_LEAST_ATTESTED), np.float32(_LEAST))
        # The finer the tagset, the further a context can raise an unlikely tag.
        finer = 1 + (self.lexicon.by_form.width > _FINE_TAGSET)
        return prune(self.rows(forms, without), least / finer**2, _MOST_TAGS * finer)

    def candidates(self, poll: Poll) -> Sparse:
        """(forms, tags): the `likely` tags of every form."""
        size, tags, ready = len(self.forms), self.lexicon.by_form.width, self.shortlists
        forms = np.arange(size) if ready is None else np.flatnonzero(ready.lengths == 0)
        parts = [Sparse.empty(0, tags)]
        for block in blocks(len(forms), tags):
            poll(block.start / len(forms))
            parts.append(self.likely(forms[block]))
        if ready is None:
            return Sparse.stack(parts)
        rows = np.arange(size)
        rows[forms] = size + np.arange(len(forms))
        return Sparse.stack([ready, *parts]).take(rows)


def prune(rows: Floats, least: Floats | float, most: int) -> Sparse:
    """Each row's `most` likeliest tags that reach `least`. At least one stays."""
    kept = Sparse.of(rows, least)
    if not kept.lengths.all():
        kept = Sparse.of(rows, np.minimum(least, rows.max(axis=1, keepdims=True)))
    if not (kept.lengths > most).any():
        return kept
    # Positive floats sort as their bits do, so one integer sort ranks the tags of all rows.
    bits = kept.values.astype(np.float32).view(np.int32) >> 8
    keys = (kept.rows << 44) | ((0x7FFFFF - bits.astype(np.int64)) << 20) | kept.columns
    keys.sort()
    keys = keys[np.arange(len(keys)) - kept.offsets[kept.rows] < most]
    columns = keys & 0xFFFFF
    offsets = offsets_of(np.minimum(kept.lengths, most))
    return Sparse(offsets, columns, rows[keys >> 44, columns], kept.width)
