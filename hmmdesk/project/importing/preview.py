"""A file's first sentences as a project would hold them, without touching any project."""

from dataclasses import replace

from hmmdesk.formats import OPENING, untaggable_forms
from hmmdesk.limits import MAX_TAGS
from hmmdesk.project.database.document_rows import Incoming, with_incoming
from hmmdesk.project.layers.importing import new_values
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.layers import FIRST, FIRST_ENTRY, LayerState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE, Tag, Tagset


def preview(incoming: Incoming, tagset: Tagset) -> ProjectState:
    """Tags that `tagset` lacks are left out."""
    document = incoming.document
    lengths = document.lengths[:OPENING]
    words = document.words[: lengths.sum()]
    corpus = Corpus.unstored(document.name, words, lengths, untaggable_forms(document))
    if FIRST_ENTRY.identity in incoming.empty_cells and len(tagset) < MAX_TAGS:
        tagset = tagset.swap((), tagset.admit([Tag(NO_VALUE)]))
    state = ProjectState.empty().with_layer(tagset=tagset)
    state = state.with_layer(settings=replace(state.settings, layer=document.source.options.column))
    layers = list(state.layers)
    for number, entry in enumerate(incoming.unread, FIRST + 1):
        layer = LayerState.blank(replace(entry, id=number), 0)
        values = incoming.layers.get(entry, ())[: MAX_TAGS - 1]
        known = layer.tagset.swap((), new_values(layer.tagset, [values, [""]]))
        layers.append(replace(layer, tagset=known))
    return with_incoming(state.with_layers(layers), corpus, incoming)
