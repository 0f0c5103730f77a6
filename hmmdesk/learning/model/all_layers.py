"""Learning every corrected layer in turn, each from those before it, at the two speeds."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.layers import EarlierLayers, LayerValues
from hmmdesk.formats import LayerKind
from hmmdesk.learning.model.layer_snapshot import (
    LayerSnapshot,
    first_values,
    fit_layer,
    recount_layer,
    stored_values,
)
from hmmdesk.learning.model.snapshot import (
    Snapshot,
    fit,
    has_same_evidence,
    recount,
    same_model,
    with_suggestions,
)
from hmmdesk.progress import Progress, step, unwatched
from hmmdesk.project.state.layers import LayerState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG

_NEEDED = {
    LayerKind.TAG: (),
    LayerKind.FEATURES: (),
    LayerKind.LEMMA: (LayerKind.FEATURES,),
    LayerKind.GLOSS: (LayerKind.LEMMA,),
}


def evidence_for(state: ProjectState) -> list[LayerState]:
    """The layers that a later one is suggested from: the first, then any others."""
    before = state.corrected[: [one.id for one in state.corrected].index(state.layer_id)]
    first_of_kind = {one.kind: one for one in reversed(before)}
    others = (first_of_kind[kind] for kind in _NEEDED[state.layer.kind] if kind in first_of_kind)
    return [state.layers[0], *others]


def given_for(state: ProjectState) -> dict[str, LayerState]:
    """The layers whose stored values help with features, by their names in a saved model."""
    if state.layer.kind is not LayerKind.FEATURES:
        return {}
    second = {
        f"\t{at}": one for at, one in enumerate(state.corrected) if at and one.kind is LayerKind.TAG
    }
    others = (one for one in state.layers if one.entry.given and one.id != state.layer_id)
    return second | {one.name: one for one in others if one not in second.values()}


def earlier_layers(
    state: ProjectState,
    values_of: Callable[[LayerState], LayerValues],
    words: slice | NDArray[np.integer] | None = None,
) -> EarlierLayers:
    """For the layer from which `state` is seen. With `words`, it has what is given for those."""
    found = {layer.kind: values_of(layer) for layer in evidence_for(state)}
    given = {
        name: LayerValues(layer.tagset.spellings, layer.tags[words] - 1)
        for name, layer in given_for(state).items()
        if words is not None
    }
    return EarlierLayers(
        found[LayerKind.TAG], found.get(LayerKind.FEATURES), found.get(LayerKind.LEMMA), given
    )


def layer_of(snapshot: Snapshot | None, layer_id: int) -> LayerSnapshot | None:
    found = snapshot.later.get(layer_id) if snapshot else None
    return found if isinstance(found, LayerSnapshot) else None


def fit_all(
    state: ProjectState, previous: Snapshot | None = None, progress: Progress = unwatched
) -> Snapshot:
    """The slow speed. The result depends on `state` alone."""
    first = fit(state, previous, step(progress, 0, len(state.corrected)))
    return [first, *fit_later(first, previous, progress)][-1]


def fit_later(first: Snapshot, previous: Snapshot | None, progress: Progress) -> Iterator[Snapshot]:
    """The first layer's snapshot with one more layer fitted each time."""
    state = first.state
    for at, layer in enumerate(state.corrected[1:], 1):
        view, old = state.on(layer.id), layer_of(previous, layer.id)
        if old and _is_same(view, old.fitted):
            new = replace(old, state=view, fitted=view)
        else:
            watch = step(progress, at, len(state.corrected))
            new = fit_layer(view, first, earlier_for(view, first), watch)
        yield (first := replace(first, later={**first.later, layer.id: new}))


def carrying(snapshot: Snapshot, previous: Snapshot | None) -> Snapshot:
    """With older models for the layers that it lacks, as far as they fit. `recount_all` is due."""
    state = snapshot.state
    older = {
        layer.id: old
        for layer in state.corrected[1:]
        if (old := layer_of(previous, layer.id)) and same_model(state.on(layer.id), old.state)
    }
    return replace(snapshot, later=older | dict(snapshot.later)) if older else snapshot


def recount_all(
    state: ProjectState, snapshot: Snapshot, progress: Progress = unwatched
) -> Snapshot:
    """The fast speed: count a later state of the same epoch."""
    first = recount(state, replace(snapshot, later={}) if snapshot.later else snapshot, progress)
    for layer in state.corrected[1:]:
        view, old = state.on(layer.id), layer_of(snapshot, layer.id)
        if old is None:
            continue
        progress(1)
        if _is_same(view, old.fitted) and old.at_rest:
            new = replace(old, state=view, fitted=view)
        elif not _counts_differ(view, old.state):
            new = replace(old, state=view)
        elif old.has_model and view.count(NO_TAG) < len(view.tags):
            new = recount_layer(view, old, _to_count(view, first), progress)
        else:
            new = fit_layer(view, first, earlier_for(view, first), progress)
        first = replace(first, later={**first.later, layer.id: new})
    return first


def values_with_suggestions(
    snapshot: Snapshot, progress: Progress = unwatched
) -> Mapping[int, list[str | None]]:
    """By corrected layer: the stored values, with suggestions for the undecided. "" is no value."""
    state = snapshot.state
    if len(state.corrected) > 1 and not snapshot.at_rest:
        snapshot = fit_all(state, snapshot, progress)
    columns = {state.layer_id: state.values(with_suggestions(snapshot, progress))}
    for own in filter(None, (layer_of(snapshot, layer_id) for layer_id in snapshot.later)):
        values = own.values()
        codes = np.where(own.state.takes_tag(slice(None)), values.codes, -1)
        columns[own.state.layer_id] = replace(values, codes=codes).decode()
    return columns


def earlier_for(state: ProjectState, first: Snapshot) -> EarlierLayers:
    def values_of(layer: LayerState) -> LayerValues:
        later = layer_of(first, layer.id)
        return later.values() if later else first_values(first)

    return earlier_layers(state, values_of, slice(None))


def _to_count(state: ProjectState, first: Snapshot) -> EarlierLayers:
    """Only words with a stored value are counted, and those seldom need a suggestion above it."""
    stored = state.tags != NO_TAG
    if any((stored & (layer.tags == NO_TAG)).any() for layer in evidence_for(state)):
        return earlier_for(state, first)
    return earlier_layers(state, stored_values, slice(None))


def _is_same(state: ProjectState, then: ProjectState) -> bool:
    """Whether nothing has changed that the layer is learnt from, even at one remove."""
    before = state.corrected[: [one.id for one in state.corrected].index(state.layer_id) + 1]
    return (
        same_model(state, then)
        and not any(_changed(before, then))
        and same_model(state.on(state.layers[0].id), then.on(state.layers[0].id))
        and has_same_evidence(state, then)
    )


def _counts_differ(state: ProjectState, then: ProjectState) -> bool:
    """A word's tag counts only if the word has a value in this layer."""
    if state.tags is not then.tags:
        return True
    return any(
        layer.id not in then.by_id
        or state.tags[state.on(layer.id).differences(then.on(layer.id))].any()
        for layer in _changed(evidence_for(state), then)
    )


def _changed(layers: Iterable[LayerState], then: ProjectState) -> Iterator[LayerState]:
    return (
        one for one in layers if one.id not in then.by_id or one.tags is not then.by_id[one.id].tags
    )
