"""What a changed tag means for the word's checked values in the later layers."""

from collections.abc import Collection

import numpy as np

from hmmdesk.formats import LayerKind
from hmmdesk.project.history.actions import decisions
from hmmdesk.project.history.changes import Decisions
from hmmdesk.project.state.layers import LayerState, TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG

_RARE = 0.05
"""A value disagrees with a tag if less than this share of its other words have the tag."""


def unchecking(
    state: ProjectState, change: Decisions, decided: Collection[int] = ()
) -> list[Decisions]:
    """Take the tick, and never the value, from what disagrees with the tags that `change` gives.

    The model may then dispute it, like any unchecked value. The layers `decided` are left alone.
    """
    own = state.by_id[change.layer]
    replaced = (change.old_tags != NO_TAG) & (change.old_tags != change.tags)
    moved = (replaced | (change.states == TagState.CORRECTED.value)) & (change.tags != NO_TAG)
    if own.kind is not LayerKind.TAG or not own.is_corrected or not moved.any():
        return []
    words, tags = state.corpus.locate(change.word_ids[moved]), change.tags[moved]
    changes = []
    for layer in state.corrected[state.corrected.index(own) + 1 :]:
        values, odd = layer.tags[words], layer.states[words] >= TagState.CHECKED.value
        if layer.id in decided or not odd.any():
            continue
        size = layer.tagset.next_id
        others = layer.tag_counts[values] - np.bincount(values, minlength=size)[values]
        for tag in np.unique(tags[odd]).tolist():
            with_tag = np.bincount(layer.tags[own.tags == tag], minlength=size)[values]
            odd &= (tags != tag) | (with_tag <= _RARE * others)
        if odd.any():
            view, kept = state.on(layer.id), values[odd]
            changes.append(decisions(view, words[odd], kept, kept, TagState.UNCHECKED))
    return changes


def tags_that_go_with(state: ProjectState, layer: LayerState, word: int) -> set[int]:
    """The ids of the tags with which one word's value in a later `layer` would not disagree."""
    counts = np.bincount(state.tags[layer.tags == layer.tags[word]])
    counts[state.tags[word]] -= 1
    return set(np.flatnonzero(counts > _RARE * counts.sum()).tolist())
