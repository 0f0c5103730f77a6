"""Suggesting one layer of a project with some of its values hidden."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels
from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.numerics.arrays import Bools, Ints
from hmmdesk.formats import LayerKind
from hmmdesk.learning.evaluation.cross_validation import Predictions, predictions_of, without
from hmmdesk.learning.model.all_layers import earlier_for
from hmmdesk.learning.model.layer_snapshot import fit_layer
from hmmdesk.learning.model.snapshot import Snapshot, train_tagger
from hmmdesk.progress import Progress, stage
from hmmdesk.project.state.layers import FIRST, TagState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE


class HeldOut:
    """It learns as the window does. The other layers stay as they are, stored or suggested.

    Its `Predictions` hold ids. A value that the layer lacks has a negative one; see `new_values`.
    """

    def __init__(self, snapshot: Snapshot, layer_id: int) -> None:
        """The first layer's `snapshot`, at rest."""
        self._first, self.text = snapshot, snapshot.text
        self.snapshot = snapshot.on(layer_id) or snapshot
        self.state = state = self.snapshot.state
        self.labels = self.snapshot.labels
        """Which words have a value, and which a checked one."""
        if state.layer.kind is not LayerKind.TAG:
            self.labels = Labels(("",), (state.tags != NO_TAG).astype(np.int16) - 1, state.checked)
        self._new: dict[str, int] = {}

    @property
    def new_values(self) -> list[str]:
        """Those with the ids -1, -2 and so on."""
        return list(self._new)

    def predict(self, hidden: Bools, progress: Progress) -> Predictions:
        if self.state.layer_id != FIRST:
            return self._predict_later(hidden, progress)
        shown = without(self.labels, hidden)
        tagger = train_tagger(self.state, self.text, shown, stage(progress, 0, 0.8))
        assert tagger is not None
        found = predictions_of(tagger, tagger.model(), shown, stage(progress, 0.8, 1))
        ids = self.snapshot.tag_ids
        return replace(found, tags=ids[found.tags], looked_up=ids[found.looked_up])

    def _predict_later(self, hidden: Bools, progress: Progress) -> Predictions:
        state = self.state
        tags = np.where(hidden, np.int32(NO_TAG), state.tags)
        states = np.where(hidden, np.uint8(TagState.NONE), state.states)
        shown = state.with_layer(
            state.layer_id, tags=tags, states=states, tag_counts=np.bincount(tags)
        )
        earlier = earlier_for(state, self._first)
        fitted = fit_layer(shown, self._first, earlier, progress)
        ids = np.array([*map(self._id_of, fitted.suggested), NO_TAG], np.int32)
        folds = forms_of(self.text).fold_of_word
        seen = np.isin(folds, folds[tags != NO_TAG])
        looked_up = self._look_up(tags, folds, earlier.tags.codes + 1)
        return Predictions(ids[fitted.best], fitted.chances, seen, looked_up)

    def _look_up(self, values: NDArray[np.int32], folds: Ints, tags: Ints) -> NDArray[np.int32]:
        """The baseline knows the tag, as the model does: a form's commonest value with that tag.

        A new form is its own lemma, has no gloss, and otherwise has its tag's commonest value.
        """
        kind, found = self.state.layer.kind, np.full(len(values), NO_TAG, np.int32)
        keys = [folds.astype(np.int64) * (int(tags.max()) + 1) + tags, folds]
        for key in [*keys, tags] if kind in (LayerKind.TAG, LayerKind.FEATURES) else keys:
            found = np.where(found == NO_TAG, _commonest(key, values), found)
        if kind is LayerKind.LEMMA:
            words = np.flatnonzero((found == NO_TAG) & (self.state.tags != NO_TAG))
            forms = self.text.words[words].tolist()
            found[words] = [self._id_of(self.text.vocabulary[form]) for form in forms]
        return found

    def _id_of(self, name: str) -> int:
        if tag := self.state.tagset.find(name):
            return tag.id
        return self._new.setdefault(name or NO_VALUE, -len(self._new) - 1)


def _commonest(keys: Ints, values: NDArray[np.int32]) -> NDArray[np.int32]:
    """(words,): the commonest value among the words with the same key, or `NO_TAG`."""
    distinct, groups = np.unique(keys, return_inverse=True)
    stored, size = values != NO_TAG, int(values.max()) + 1
    pairs, counts = np.unique(groups[stored] * size + values[stored], return_counts=True)
    of_pair, value = np.divmod(pairs[np.argsort(-counts, kind="stable")], size)
    known, firsts = np.unique(of_pair, return_index=True)
    best = np.full(len(distinct), NO_TAG, np.int32)
    best[known] = value[firsts]
    return best.take(groups)
