"""What a later layer's learner has learnt from one state of a project."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels
from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.layers import EarlierLayers, LayerValues, Learner
from hmmdesk.formats import LayerKind
from hmmdesk.learning.model import snapshot as tag_layer
from hmmdesk.learning.model.inputs import former_tags, starting_evidence
from hmmdesk.learning.model.learners import train_learner
from hmmdesk.learning.model.second_tagger import Pairs, SecondTagger, pairs_in
from hmmdesk.learning.model.snapshot import ENOUGH_WORDS, Snapshot, is_doubtful
from hmmdesk.learning.model.teach_plan import plan
from hmmdesk.progress import Progress, stage
from hmmdesk.project.state.layers import LayerState, TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE

_ALL = slice(None)
_TEACH_KINDS = 64
"""Teach only asks whether suggestions are alike, for which so many kinds of them are enough."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LayerSnapshot(Snapshot):
    """Its states are seen from its layer. It has a `tagger` only if that holds tags."""

    learner: Learner | SecondTagger | None
    """`None` while there is nothing to learn from."""
    suggested: Sequence[str]
    """The values that `best` counts, where "" is no value. -1 there is no suggestion."""
    suggested_ids: NDArray[np.int32]

    @property
    def has_model(self) -> bool:
        return self.learner is not None

    @property
    def tag_ids(self) -> NDArray[np.int32]:
        """For `best`. A value that is not in the tagset has the id `-1 - best`."""
        return self.suggested_ids

    @cached_property
    def likely_doubtful(self) -> NDArray[np.bool_]:
        suggested = self.tag_ids[self.best]
        return is_doubtful(self.state, _ALL, suggested, self.chances, self.is_beginner)

    @cached_property
    def is_beginner(self) -> bool:
        stored = len(self.state.tags) - self.state.count(NO_TAG)
        return stored < ENOUGH_WORDS and not self.state.settings.start_model

    def offers(self, words: slice | NDArray[np.integer] = _ALL) -> NDArray[np.bool_]:
        return self.state.takes_tag(words) & self.has_model

    def values(self) -> LayerValues:
        """As evidence for later layers: the stored values, and elsewhere those of the last fit."""
        stored = stored_values(self.state.layer)
        ids = self.tag_ids[self.best]
        guessed = np.where(ids < 0, len(stored.inventory), 0) + np.abs(ids) - 1
        return _filled(stored, guessed, self.chances, self.suggested)


def stored_values(layer: LayerState) -> LayerValues:
    corrected = np.equal(layer.states, TagState.CORRECTED.value)
    return LayerValues(layer.tagset.spellings, layer.tags - 1, layer.checked, None, corrected)


def first_values(snapshot: Snapshot) -> LayerValues:
    """`LayerSnapshot.values` for the first layer."""
    stored = stored_values(snapshot.state.layer)
    if snapshot.tagger is None:
        return stored
    guessed = np.where(snapshot.offers(), snapshot.tag_ids[snapshot.best] - 1, -1)
    return _filled(stored, guessed, snapshot.chances)


def _filled(
    stored: LayerValues,
    guessed: NDArray[np.integer],
    chances: NDArray[np.float32],
    more: Sequence[str] = (),
) -> LayerValues:
    blank = stored.codes < 0
    names = [*stored.inventory, *more] if (guessed >= len(stored.inventory)).any() else None
    codes, confidence = np.where(blank, guessed, stored.codes), np.where(blank, chances, 1)
    return LayerValues(names or stored.inventory, codes, stored.checked, confidence)


def fit_layer(
    state: ProjectState, first: Snapshot, earlier: EarlierLayers, progress: Progress
) -> LayerSnapshot:
    """The slow speed. `state` is seen from the layer, and `first` is the first layer's."""
    text, stored = first.text, stored_values(state.layer)
    tagger, labels, start = None, Labels.blank(0, ()), state.settings.start_model
    learner: Learner | SecondTagger | None = None
    if state.layer.kind is LayerKind.TAG:
        labels = tag_layer.labels_of(state)
        if tagger := tag_layer.train_tagger(state, text, labels, stage(progress, 0, 0.6)):
            learner = SecondTagger(tagger, labels, earlier.tags, _starting_pairs(state))
    elif len(state.tags) and (start or state.count(NO_TAG) < len(state.tags)):
        kind, renamed = state.layer.kind, former_tags(state.layers[0])
        watch = stage(progress, 0, 0.6)
        learner = train_learner(kind, text, earlier, stored, start, renamed, watch)
    best = LayerValues((), np.full(len(state.tags), -1, np.int32))
    if learner:
        best = learner.best(earlier, stored, poll=stage(progress, 0.6, 0.95))
    # Without a tag there is no analysis to suggest.
    codes = np.where(earlier.tags.codes < 0, -1, best.codes).astype(np.int32)
    chances = np.where(codes < 0, 0, best.certainty()).astype(np.float32)
    kinds, rest = codes % _TEACH_KINDS, stage(progress, 0.95, 1)
    found = enumerate(map(state.tagset.find, best.inventory), 1)
    return LayerSnapshot(
        state,
        state,
        text,
        labels,
        tagger,
        codes,
        chances,
        plan(forms_of(text), state.done, kinds, 1 - chances, rest),
        learner=learner,
        suggested=["" if name == NO_VALUE else name for name in best.inventory],
        suggested_ids=np.array([*(tag.id if tag else -at for at, tag in found), NO_TAG], np.int32),
    )


def _starting_pairs(state: ProjectState) -> Pairs:
    """Under the names that their tags have now."""
    first, own = former_tags(state.layers[0]), former_tags(state.layer)
    pairs: dict[tuple[str, ...], float] = defaultdict(float)
    for (one, other), count in pairs_in(starting_evidence(state.settings)).items():
        pairs[first.get(one, one), own.get(other, other)] += count
    return pairs


def recount_layer(
    state: ProjectState, snapshot: LayerSnapshot, earlier: EarlierLayers, progress: Progress
) -> LayerSnapshot:
    """The fast speed, for a layer that has a learner."""
    learner = snapshot.learner
    if isinstance(learner, SecondTagger):
        labels = snapshot.labels_at(state)
        tagger = learner.tagger.recount(labels, poll=progress)
        learner = SecondTagger(tagger, labels, earlier.tags, learner.inherited)
        return replace(snapshot, state=state, labels=labels, tagger=tagger, learner=learner)
    assert learner is not None
    learner = learner.recount(earlier, stored_values(state.layer), poll=progress)
    return replace(snapshot, state=state, learner=learner)
