"""Starting a project from a model, with all the layers that the model has."""

from collections import Counter
from collections.abc import Iterator, Sequence

from hmmdesk.engine import Model
from hmmdesk.engine.layers import LearnerState
from hmmdesk.engine.model.bundle_file import ModelBundle
from hmmdesk.engine.model.retagging import replace_tag
from hmmdesk.engine.tagger.tagger import parameters_of
from hmmdesk.formats import Layer, LayerKind
from hmmdesk.formats.core.layers import kind_of
from hmmdesk.learning.layers.model import LayeredModel
from hmmdesk.learning.model.model_files import start_from_model, tags_of
from hmmdesk.learning.model.second_tagger import holds_pairs, pairs_state
from hmmdesk.project.history.actions import change_settings
from hmmdesk.project.history.changes import Change, SwapDocuments
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.layers.actions import add_layer, set_given, set_role
from hmmdesk.project.state.layers import LayerEntry, LayerState, Role
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE
from hmmdesk.translation import tr


def start_from_layers(
    state: ProjectState, model: LayeredModel, expected: Sequence[Layer] = ()
) -> Action | None:
    """One step, which adds the layers that are lacking, and so belongs on a task's thread.

    A layer of the model goes to the one of its name, or else to the next of its kind, among the
    project's and those that are `expected` to join it.
    """
    changes: list[Change] = []

    def take(action: Action | None) -> None:
        nonlocal state
        for change in action.changes if action else ():
            assert not isinstance(change, SwapDocuments)
            changes.append(change)
            state = change.applied_to(state)

    def joined(entry: LayerEntry) -> LayerState:
        if _named(state, entry.name) is None:
            take(add_layer(state, entry))
        return _named(state, entry.name) or state.layer

    take(start_from_model(state, model.first, model.first_state if model.plan.given else None))
    for at, column in _columns_for(state, model, expected):
        layer = joined(LayerEntry(column.name, column.kind))
        if layer.id != state.layer_id and layer.kind is column.kind:
            take(set_role(state, layer.id, Role.CORRECTED))
            take(_start(state.on(layer.id), model, at))
    for name in model.plan.given:
        entry = LayerEntry(name, kind_of(name) or LayerKind.TAG, Role.SHOWN, visible=False)
        if (layer := joined(entry)).id != state.layer_id:
            take(set_given(state, layer.id, True))
    return Action(tr("Start from a model"), How.SETTING, tuple(changes)) if changes else None


def _named(state: ProjectState, name: str) -> LayerState | None:
    return next((one for one in state.layers if one.name.casefold() == name.casefold()), None)


def _columns_for(
    state: ProjectState, model: LayeredModel, expected: Sequence[Layer]
) -> Iterator[tuple[int, Layer]]:
    own = {layer.name.casefold() for layer in model.plan.later}
    present = (layer.entry.column for layer in state.corrected[1:])
    offered = {layer.name.casefold(): layer for layer in (*present, *expected)}
    free = [layer for name, layer in offered.items() if name not in own]
    for at, layer in enumerate(model.plan.later):
        alike = next((one for one in free if one.kind is layer.kind), None)
        if alike is None or layer.name.casefold() in offered:
            yield at, layer
        else:
            free.remove(alike)
            yield at, alike


def _start(state: ProjectState, model: LayeredModel, at: int) -> Action | None:
    """For the layer from which `state` is seen."""
    saved, tags = model.later[at], []
    bundle = ModelBundle((), [saved.state])
    if tagger := saved.tagger:
        if "" in tagger.tagset:
            renamed = replace_tag(parameters_of(tagger), "", NO_VALUE)
            tagger = Model(renamed, tagger.notes) if renamed else tagger
        bundle, tags = ModelBundle([tagger.to_bytes()], [_pairs(model, at)]), tags_of(state, tagger)
    settings = state.settings.with_inputs(start_model=bundle.to_bytes())
    return change_settings(state, "", settings, tags)


def _pairs(model: LayeredModel, at: int) -> LearnerState:
    """A model of files has no counts of its two tagsets together, but each form's usual pair."""
    if holds_pairs(saved := model.later[at].state):
        return saved
    analyses = model.baseline.of_form.values() if model.baseline else ()
    return pairs_state(Counter((row[0], row[at + 1] or NO_VALUE) for row in analyses))
