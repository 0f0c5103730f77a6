"""The rows of layers: what each is, its tagset, settings and marks, and its value on each word."""

import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, fields, replace
from itertools import compress, count, repeat

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import LayerKind
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.layers import FIRST, LayerEntry, LayerState, Role, Tagging, TagState
from hmmdesk.project.state.marks import MarkRow, Marks
from hmmdesk.project.state.settings import ProjectSettings, Stored
from hmmdesk.project.state.tagset import NO_TAG, Tag

_BATCH = 2000
_ENTRY_COLUMNS = "name, kind, role, visible, given, id"
_TAG_COLUMNS = "name, key, description, colour, id, closed, identity"


def entry_of(name: str, kind: str, role: str, visible: int, given: int, id: int) -> LayerEntry:
    return LayerEntry(name, LayerKind(kind), Role(role), bool(visible), bool(given), id)


def load_layers(db: sqlite3.Connection) -> list[LayerState]:
    """Without their words."""
    layers = []
    for next_tag, *row in db.execute(f"SELECT next_tag, {_ENTRY_COLUMNS} FROM layer").fetchall():
        layer = LayerState.blank(entry_of(*row), 0)
        own, settings = (layer.id,), layer.settings
        rows = db.execute(f"SELECT {_TAG_COLUMNS} FROM tag WHERE layer = ? ORDER BY id", own)
        tags = tuple(
            Tag(name, key, description, colour, number, bool(closed), identity)
            for name, key, description, colour, number, closed, identity in rows
        )
        for name, value in db.execute("SELECT name, value FROM setting WHERE layer = ?", own):
            settings = settings.with_stored(name, value)
        marks = Marks().swap(
            (), db.execute("SELECT word, kind, text FROM mark WHERE layer = ?", own)
        )
        tagset = replace(layer.tagset, tags=tags, next_id=next_tag)
        layers.append(replace(layer, tagset=tagset, settings=settings, marks=marks))
    if FIRST not in (layer.id for layer in layers):
        raise ValueError("the first layer is missing")
    return layers


def load_taggings(db: sqlite3.Connection, corpus: Corpus, layers: Sequence[int]) -> list[Tagging]:
    """Values that damage has spoilt come as undecided."""
    places = dict(zip(corpus.sentence_ids.tolist(), count()))
    taggings = [_load_tagging(db, corpus, places, layer) for layer in layers]
    for (tags, states), layer in zip(taggings, layers, strict=True):
        (next_tag,) = db.execute("SELECT next_tag FROM layer WHERE id = ?", (layer,)).fetchone()
        if not NO_TAG <= tags.min(initial=NO_TAG) <= tags.max(initial=NO_TAG) < next_tag:
            raise ValueError("a word has a tag that does not exist")
        spoilt = (tags == NO_TAG) != (states == TagState.NONE.value)
        tags[spoilt], states[spoilt] = NO_TAG, TagState.NONE
    return taggings


def _load_tagging(
    db: sqlite3.Connection, corpus: Corpus, places: Mapping[int, int], layer: int
) -> Tagging:
    """`places` are those of the sentences, by their ids."""
    tags, states = np.zeros(corpus.word_count, np.int32), np.zeros(corpus.word_count, np.uint8)
    rows = db.execute("SELECT sentence, tags, states FROM tagging WHERE layer = ?", (layer,))
    while batch := rows.fetchmany(_BATCH):
        ids, *blobs = zip(*batch, strict=True)
        at = np.fromiter(map(places.get, ids, repeat(-1)), np.intp)
        starts, lengths = corpus.starts[at], corpus.starts[at + 1] - corpus.starts[at]
        sizes = [np.fromiter(map(len, column), np.intp) for column in blobs]
        sound = (at >= 0) & (sizes[0] == 4 * lengths) & (sizes[1] == lengths)
        starts, lengths = starts[sound], lengths[sound]
        words = np.repeat(starts + lengths - lengths.cumsum(), lengths) + np.arange(lengths.sum())
        own_tags, own_states = (b"".join(compress(column, sound.tolist())) for column in blobs)
        tags[words], states[words] = np.frombuffer(own_tags, "<i4"), np.frombuffer(own_states, "u1")
    return tags, states


def store_tagging(
    db: sqlite3.Connection, corpus: Corpus, layer: LayerState, sentences: NDArray[np.integer]
) -> None:
    tags, states = np.asarray(layer.tags, "<i4"), layer.states
    db.executemany(
        "INSERT OR REPLACE INTO tagging VALUES (?, ?, ?, ?)",
        (
            (number, layer.id, tags[start:stop].tobytes(), states[start:stop].tobytes())
            for start, stop, number in zip(
                corpus.starts[sentences].tolist(),
                corpus.starts[sentences + 1].tolist(),
                corpus.sentence_ids[sentences].tolist(),
                strict=True,
            )
        ),
    )


def store_layer(db: sqlite3.Connection, layer: LayerState) -> None:
    """All but its value on each word."""
    store_entry(db, layer)
    swap_tags(db, layer, (), layer.tagset.tags)
    swap_marks(db, layer.id, (), layer.marks.rows())
    for field in fields(ProjectSettings):
        if getattr(layer.settings, field.name) != field.default:
            put_setting(db, layer.id, field.name, layer.settings.stored(field.name))


def store_entry(db: sqlite3.Connection, layer: LayerState) -> None:
    db.execute(
        f"INSERT OR REPLACE INTO layer ({_ENTRY_COLUMNS}, next_tag) VALUES (?, ?, ?, ?, ?, ?, ?)",
        (*astuple(layer.entry), layer.tagset.next_id),
    )


def delete_layer(db: sqlite3.Connection, layer: int) -> None:
    """A document that is out of the corpus keeps its values, for when undo brings both back."""
    db.execute("DELETE FROM layer WHERE id = ?", (layer,))
    for table in ("tag", "mark", "setting"):
        db.execute(f"DELETE FROM {table} WHERE layer = ?", (layer,))
    db.execute(
        "DELETE FROM tagging WHERE layer = ? AND sentence IN"
        " (SELECT sentence.id FROM sentence JOIN document ON document = document.id WHERE present)",
        (layer,),
    )


def swap_tags(
    db: sqlite3.Connection, layer: LayerState, old: Iterable[Tag], new: Iterable[Tag]
) -> None:
    """`layer` is as it will be."""
    db.executemany(
        "DELETE FROM tag WHERE layer = ? AND id = ?", ((layer.id, tag.id) for tag in old)
    )
    db.executemany(
        f"INSERT INTO tag (layer, {_TAG_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        ((layer.id, *vars(tag).values()) for tag in new),
    )
    db.execute("UPDATE layer SET next_tag = ? WHERE id = ?", (layer.tagset.next_id, layer.id))


def swap_marks(
    db: sqlite3.Connection, layer: int, old: Iterable[MarkRow], new: Iterable[MarkRow]
) -> None:
    db.executemany(
        "DELETE FROM mark WHERE layer = ? AND word = ? AND kind = ? AND text = ?",
        ((layer, *row) for row in old),
    )
    db.executemany("INSERT INTO mark VALUES (?, ?, ?, ?)", ((layer, *row) for row in new))


def put_setting(db: sqlite3.Connection, layer: int, name: str, value: Stored) -> None:
    db.execute("DELETE FROM setting WHERE layer = ? AND name = ?", (layer, name))
    if value is not None:
        db.execute("INSERT INTO setting VALUES (?, ?, ?)", (layer, name, value))
