"""The actions on whole layers."""

from dataclasses import replace
from typing import Any

from hmmdesk.errors import HmmdeskError
from hmmdesk.formats.core.layers import USUAL_NAMES, LayerKind, kind_of
from hmmdesk.progress import Progress
from hmmdesk.project.history.swap_layers import EditLayer, SwapLayer
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.layers.importing import columns_on_offer, new_layer
from hmmdesk.project.state.layers import FIRST, LayerEntry, LayerState, Role
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr


def layers_on_offer(state: ProjectState, progress: Progress) -> list[tuple[LayerEntry, str]]:
    """Each with some of its values: the files' columns, the usual empty layers, a nameless one."""
    offers = columns_on_offer(state, progress)
    entries = [*(layer.entry for layer in state.layers[1:]), *(entry for entry, _ in offers)]
    had = {entry.kind for entry in entries if kind_of(entry.name)}
    taken = {layer.name.casefold() for layer in state.layers}
    for kind in (LayerKind.LEMMA, LayerKind.FEATURES, LayerKind.GLOSS, LayerKind.TAG):
        if kind not in had and USUAL_NAMES[kind] not in taken:
            offers.append((LayerEntry(USUAL_NAMES[kind], kind), ""))
    return [*offers, (LayerEntry("", LayerKind.GLOSS), "")]


def add_layer(state: ProjectState, entry: LayerEntry) -> Action:
    """It reads every document's source, so it belongs on a task's thread."""
    if not entry.name or not entry.name.isprintable() or {",", "="} & set(entry.name):
        raise HmmdeskError(tr("A layer needs a name, without “,” or “=”."))
    if entry.identity in {layer.name.casefold() for layer in state.layers}:
        raise HmmdeskError(tr("The project has a layer {name} already.", name=entry.name))
    layer = new_layer(state, entry)
    label = tr("Add the layer {layer}", layer=layer.title)
    return Action(label, How.SETTING, (SwapLayer(None, layer),))


def remove_layer(state: ProjectState, layer_id: int) -> Action:
    """Its column is then written back as each file had it."""
    layer = _later(state, layer_id)
    label = tr("Remove the layer {layer}", layer=layer.title)
    return Action(label, How.SETTING, (SwapLayer(layer, None),))


def set_visible(state: ProjectState, layer_id: int, visible: bool) -> Action | None:
    layer = _later(state, layer_id)
    if visible:
        return _edit(layer, tr("Show the layer {layer}", layer=layer.title), visible=True)
    return _edit(layer, tr("Hide the layer {layer}", layer=layer.title), visible=False)


def set_role(state: ProjectState, layer_id: int, role: Role) -> Action | None:
    layer = _later(state, layer_id)
    if role is Role.CORRECTED:
        return _edit(layer, tr("Correct the layer {layer}", layer=layer.title), role=role)
    return _edit(layer, tr("Only show the layer {layer}", layer=layer.title), role=role)


def set_given(state: ProjectState, layer_id: int, given: bool) -> Action | None:
    layer = _later(state, layer_id)
    if given:
        return _edit(layer, tr("Take {layer} as evidence", layer=layer.title), given=True)
    return _edit(layer, tr("Stop taking {layer} as evidence", layer=layer.title), given=False)


def _later(state: ProjectState, layer_id: int) -> LayerState:
    if layer_id == FIRST:
        raise HmmdeskError(tr("The other layers are suggested from the first, so it always stays."))
    return state.by_id[layer_id]


def _edit(layer: LayerState, label: str, **fields: Any) -> Action | None:
    entry = replace(layer.entry, **fields)
    change = EditLayer(layer.entry, entry)
    return None if entry == layer.entry else Action(label, How.SETTING, (change,))
