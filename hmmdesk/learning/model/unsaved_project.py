"""A project that lives in memory, for the commands that work on files as the window would."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.project.database.document_rows import tagging_of
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.layers.importing import new_values
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.layers import LayerEntry, LayerState, TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, Tag

LaterLayers = Mapping[LayerEntry, Sequence[str | None]]
"""Entries that have no id yet, each with a value for every word."""


def state_of(training_data: TrainingData, layers: LaterLayers | None = None) -> ProjectState:
    """A project that holds the training data as one document, and any later `layers` as checked."""
    whole = TaggedText.joined(training_data.passages)
    corpus = Corpus.unstored(
        training_data.name, whole.words, whole.lengths, training_data.untaggable
    )
    empty = ProjectState.empty()
    wanted = (Tag(name, closed=name in training_data.closed) for name in training_data.all_tags())
    tagset = empty.tagset.swap((), empty.tagset.admit(wanted))
    ids: dict[str | None, int] = {None: NO_TAG, **{tag.name: tag.id for tag in tagset}}
    tags = np.fromiter(map(ids.__getitem__, whole.tags), np.int32, corpus.word_count)
    states = np.where(whole.checked, TagState.CHECKED, TagState.UNCHECKED) * (tags != NO_TAG)
    empty = empty.with_layer(tagset=tagset, settings=training_data.settings)
    state = empty.with_text(corpus, (tags, states.astype(np.uint8)))
    for entry, values in (layers or {}).items():
        layer = LayerState.blank(replace(entry, id=state.next_layer), 0)
        layer = replace(layer, tagset=layer.tagset.swap((), new_values(layer.tagset, [values])))
        tagging = tagging_of(values, layer.tagset, checked=True)
        state = state.with_layers([*state.layers, layer.with_tagging(*tagging)])
    return state


def checked_layers(state: ProjectState, layers: Iterable[LayerState]) -> LaterLayers:
    """Some of a project's later layers. Of a corrected one, only the checked values."""
    return {
        replace(layer.entry, id=0, visible=True): state.on(layer.id).values(
            layer.tags * layer.checked if layer.is_corrected else layer.tags
        )
        for layer in layers
    }


def after(state: ProjectState, action: Action | None) -> ProjectState:
    return state if action is None else action.applied_to(state)
