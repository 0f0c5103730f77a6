"""The other layers that have a say in a tag: the given ones, or for a second tagset the first."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.given import GivenTagger
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.project.state.layers import FIRST, LayerState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE, Tag


@dataclass(frozen=True, eq=False)
class Company:
    """A word's value in another layer, and the tags of the other words that have it."""

    layer: LayerState
    value: Tag
    counts: NDArray[np.intp]
    """By the id of a tag."""
    checked: bool
    """Unchecked tags are counted only if none is checked."""


def layers_with_a_say(snapshot: Snapshot) -> list[LayerState]:
    """As they were when the model took them in."""
    if snapshot.state.layer_id != FIRST:
        return [snapshot.state.by_id[FIRST]]
    if not isinstance(snapshot.tagger, GivenTagger):
        return []
    return [layer for layer in snapshot.fitted.layers if layer.entry.given and layer.tags.any()]


def company_of(snapshot: Snapshot, word: int, first_tag: Tag | None) -> list[Company]:
    state, found = snapshot.state, []
    for layer in layers_with_a_say(snapshot):
        value = first_tag if layer.id == FIRST else layer.tagset.by_id.get(int(layer.tags[word]))
        if value is None or (value.name == NO_VALUE and layer.id != FIRST):
            continue
        others = np.flatnonzero(layer.tags == value.id)
        others = others[others != word]
        checked = others[state.checked.take(others)]
        tags = state.tags.take(checked if len(checked) else others)
        counts = np.bincount(tags, minlength=state.tagset.next_id)
        counts[NO_TAG] = 0
        found.append(Company(layer, value, counts, len(checked) > 0))
    return found
