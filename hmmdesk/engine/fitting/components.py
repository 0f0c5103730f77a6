"""The part of a tagger that outlasts a recount."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.inputs.forms import Forms, look_up
from hmmdesk.engine.inputs.spelling import fold, normalise
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.model.parameters import Parameters, Statistics
from hmmdesk.engine.numerics.arrays import Bools, Floats
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.scores.emissions import Lexicon
from hmmdesk.engine.scores.guesser import Guesser, Guesses
from hmmdesk.engine.scores.reranker import Reranker
from hmmdesk.engine.scores.tag_weights import WeightedLabels
from hmmdesk.engine.scores.transitions import TransitionCounts

_START = 30.0
_OVERRULED_START = 0.9
"""How many checked tags a starting model's counts of one word are worth at most."""
_UNLIKELY = 0.2
"""The share of a word's tags below which the starting model counts as against a tag."""
_MOST_WORTH = 1e5


@dataclass(frozen=True, eq=False)
class Components:
    """What `train` works out, and `recount` keeps."""

    text: Text
    forms: Forms
    weighted: WeightedLabels
    """The tags to which the guesser was fitted."""
    plain: bool
    start: Parameters
    """The starting model and the word list."""
    inherited: Statistics
    """What `start` knows of the text's words."""
    gathered: Statistics
    """What the text gave beyond the counts of its tags."""
    shortlists: Sparse | None
    """Those of `start`, if nothing has been added that would change them."""
    guesser: Guesser | None = None
    guesses: Guesses | None = None
    reranker: Reranker | None = None

    @cached_property
    def settled(self) -> Statistics:
        return self.inherited + self.gathered

    def worth(self, weighted: WeightedLabels) -> Floats | None:
        """(folds,): how much a checked tag counts, where the starting model has tags of its own.

        Where the checked tags of a word are mostly ones that the model finds unlikely, they
        follow another convention, and one of them must outweigh the model's thousands.
        """
        inherited = self.inherited.lexicon.by_fold
        if self.plain or not len(inherited.values) or not weighted.weights.any():
            return None
        checked = replace(weighted, tags=np.where(weighted.weights >= 1, weighted.tags, -1))
        own = checked.by_form(self.forms).pooled(self.forms.fold, len(inherited))
        allowed = inherited.values >= _UNLIKELY * inherited.totals.take(inherited.rows)
        against = own.minus(inherited.holding(np.where(allowed, np.inf, 0))).totals
        start = np.where(2 * against > own.totals, _OVERRULED_START, _START)
        worth: Floats = np.clip(inherited.totals / start, 1, _MOST_WORTH)
        return worth

    def count(self, weighted: WeightedLabels, poll: Poll) -> Statistics:
        """The counts of the stored tags."""
        forms = self.forms
        poll(0.0)
        by_form = weighted.by_form(forms, self.worth(weighted))
        poll(0.2)
        by_fold = by_form.pooled(forms.fold, len(forms.folds))
        nothing = Sparse.empty(len(forms.folds), weighted.size)
        lexicon = Lexicon(by_form, by_fold, nothing, nothing, nothing)
        return Statistics(
            lexicon, TransitionCounts.count(forms, weighted, part(poll, 0.3, 1)), None, None
        )

    @cached_property
    def vocabulary(self) -> tuple[NDArray[np.int64], Bools]:
        """For each written form: its fold or -1, and if -1, whether `start` has tags for it."""
        text, lexicon = self.text, self.start.statistics.lexicon
        folds = np.full(len(text.vocabulary), -1)
        folds[text.words] = self.forms.fold_of_word
        unused = np.flatnonzero(folds < 0)
        folded = [fold(normalise(text.vocabulary[index])) for index in unused.tolist()]
        folds[unused] = look_up(self.forms.fold_numbers, folded)
        known = np.zeros(len(folds), np.bool_)
        known[unused] = np.append(lexicon.known, False)[look_up(self.start.fold_numbers, folded)]
        return folds, known
