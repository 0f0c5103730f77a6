"""Bringing the columns of files into a project's layers."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from hmmdesk.formats import Document, read_layer
from hmmdesk.progress import count_in_runs
from hmmdesk.project.database.document_rows import Incoming, tagging_of
from hmmdesk.project.history.changes import Change, SwapTags
from hmmdesk.project.history.swap_layers import SwapLayer
from hmmdesk.project.layers.numbering import admit_names
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.project.state.layers import LayerEntry, LayerState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.settings import ProjectSettings
from hmmdesk.project.state.sources import digest
from hmmdesk.project.state.tagset import Tag, Tagset


def column_in(layer: LayerState, source_digest: str) -> str:
    """Where one source has a later layer."""
    return (layer.settings.columns or {}).get(source_digest, layer.entry.name)


def values_in(layer: LayerState, document: Document) -> list[str | None]:
    column = column_in(layer, digest(document.source.data))
    return read_layer(document, column, required=False)


def with_project_layers(state: ProjectState, incoming: Incoming) -> Incoming:
    """A layer must hold what each file has in its column, or exporting would blank that."""
    chosen = {entry.identity for entry in incoming.layers}
    unread = (layer for layer in state.layers[1:] if layer.entry.identity not in chosen)
    read = {layer.entry: values_in(layer, incoming.document) for layer in unread}
    return replace(incoming, layers={**incoming.layers, **read})


def admit_layers(state: ProjectState, incoming: Sequence[Incoming]) -> list[Change]:
    """The changes that go before the documents: new layers, and new values in the later ones."""
    columns: dict[str, tuple[LayerEntry, list[Sequence[str | None]]]] = {}
    for entry, values in chain.from_iterable(one.layers.items() for one in incoming):
        columns.setdefault(entry.identity, (entry, []))[1].append(values)
    changes: list[Change] = []
    for identity, (entry, parts) in columns.items():
        layer = next((one for one in state.layers if one.entry.identity == identity), None)
        if layer is None:
            changes.append(added := SwapLayer(None, layer := new_layer(state, entry)))
            state = added.applied_to(state)
        if new := new_values(layer.tagset, parts):
            changes.append(SwapTags((), tuple(new), layer.id))
    return changes


def new_layer(
    state: ProjectState, entry: LayerEntry, settings: ProjectSettings | None = None
) -> LayerState:
    """With what the present documents have in its column, unchecked."""
    layer = LayerState.blank(replace(entry, id=state.next_layer), 0)
    layer = replace(layer, settings=settings or layer.settings)
    values = [
        value for document in state.corpus.documents for value in _stored(state, layer, document)
    ]
    tagset = layer.tagset.swap((), new_values(layer.tagset, [values]))
    return replace(layer, tagset=tagset).with_tagging(*tagging_of(values, tagset, checked=False))


def _stored(state: ProjectState, layer: LayerState, entry: DocumentEntry) -> list[str | None]:
    """Of a word that was split, the first part has the value."""
    if entry.source is None:
        return [None] * len(entry.words)
    values = values_in(layer, entry.as_imported())
    origins = state.corpus.origins[entry.words.start : entry.words.stop, 0].tolist()
    return [None if at == last else values[at] for last, at in pairwise([-1, *origins])]


def new_values(tagset: Tagset, columns: Sequence[Sequence[str | None]]) -> list[Tag]:
    """The commonest first, so that those get the best keys."""
    counts = count_in_runs(*columns)
    return admit_names(tagset, (name for name, _ in counts.most_common()))
