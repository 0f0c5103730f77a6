"""The changes to which layers a project has, and to what each is for."""

import json
import sqlite3
import zlib
from dataclasses import astuple, dataclass, replace

import numpy as np

from hmmdesk.project.database import layer_rows
from hmmdesk.project.history.history_row import HistoryRow, tags_from_json, tags_to_json
from hmmdesk.project.state.layers import LayerEntry, LayerState
from hmmdesk.project.state.marks import Marks
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.settings import LAYER_SETTINGS


@dataclass(frozen=True)
class SwapLayer:
    """A layer that leaves the project or one that joins it, with all that it holds."""

    before: LayerState | None
    after: LayerState | None

    @classmethod
    def from_row(cls, before: bytes | None, after: bytes | None) -> "SwapLayer":
        return cls(*(_unpacked(one) if one else None for one in (before, after)))

    def applied_to(self, state: ProjectState) -> ProjectState:
        kept = [layer for layer in state.layers if not self.before or layer.id != self.before.id]
        return state.with_layers([*kept, *filter(None, [self.after])])

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        if self.before:
            layer_rows.delete_layer(db, self.before.id)
        if self.after:
            layer_rows.store_layer(db, self.after)
            sentences = state.corpus.sentences_of(np.flatnonzero(self.after.tags))
            layer_rows.store_tagging(db, state.corpus, self.after, sentences)

    def reversed(self) -> "SwapLayer":
        return SwapLayer(self.after, self.before)

    def row(self) -> HistoryRow:
        before, after = (_packed(one) if one else None for one in (self.before, self.after))
        (layer,) = filter(None, (self.before, self.after))
        return HistoryRow("layer", None, before, after, layer.id)


@dataclass(frozen=True)
class EditLayer:
    """Whether a layer is corrected, visible and given."""

    before: LayerEntry
    after: LayerEntry

    @classmethod
    def from_row(cls, before: str, after: str) -> "EditLayer":
        return cls(*(layer_rows.entry_of(*json.loads(one)) for one in (before, after)))

    def applied_to(self, state: ProjectState) -> ProjectState:
        return state.with_layers(state.with_layer(self.after.id, entry=self.after).layers)

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        layer_rows.store_entry(db, state.by_id[self.after.id])

    def reversed(self) -> "EditLayer":
        return EditLayer(self.after, self.before)

    def row(self) -> HistoryRow:
        before, after = (json.dumps(astuple(entry)) for entry in (self.before, self.after))
        return HistoryRow("layer entry", None, before, after, self.after.id)


def _packed(layer: LayerState) -> bytes:
    """Two lines of JSON, then the arrays and the starting model."""
    settings = {name: layer.settings.stored(name) for name in LAYER_SETTINGS}
    del settings["start_model"]
    head = astuple(layer.entry), layer.tagset.next_id, len(layer.tags), settings, layer.marks.rows()
    lines = f"{json.dumps(head)}\n{tags_to_json(layer.tagset.tags)}\n".encode()
    arrays = layer.tags.astype("<i4").tobytes() + layer.states.tobytes()
    return zlib.compress(lines + arrays + (layer.settings.start_model or b""), 1)


def _unpacked(stored: bytes) -> LayerState:
    head, listed, rest = zlib.decompress(stored).split(b"\n", 2)
    fields, next_id, words, settings, marks = json.loads(head)
    layer = LayerState.blank(layer_rows.entry_of(*fields), 0)
    own = replace(layer.settings, start_model=rest[5 * words :] or None)
    for name, value in settings.items():
        own = own.with_stored(name, value)
    tagset = replace(layer.tagset, tags=tags_from_json(listed.decode()), next_id=next_id)
    layer = replace(layer, tagset=tagset, settings=own, marks=Marks().swap((), marks))
    return layer.with_tagging(
        np.frombuffer(rest, "<i4", words).copy(),
        np.frombuffer(rest, np.uint8, words, 4 * words).copy(),
    )
