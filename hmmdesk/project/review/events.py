"""The actions that are not decisions on words: text edits, imports, merges and the like."""

import sqlite3
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import groupby
from typing import Any

from hmmdesk.project.history.decision_table import Read
from hmmdesk.project.history.swap_layers import SwapLayer
from hmmdesk.project.history.undo_log import How
from hmmdesk.project.state.tagset import Tagset
from hmmdesk.project.state.words import Sentences
from hmmdesk.project.text_edits.alignment import agreeing

_LONGEST_EDIT = 50_000
"""Characters of JSON. A longer one, such as tokenising a text again, has only its label."""


@dataclass(frozen=True)
class Event:
    action: int
    label: str
    author: str
    time: datetime
    word: int | None
    before: str = ""
    after: str = ""
    """These two are the words that a text edit changed."""
    lost_forms: Mapping[int, str] = field(default_factory=dict)
    """By id."""
    lost_layers: Mapping[int, tuple[str, Tagset]] = field(default_factory=dict)
    """By id: the title, and the values."""


def read_events(read: Read, first: int, last: int) -> Iterator[Event]:
    """Of the actions with these ids."""

    def query(db: sqlite3.Connection) -> list[Any]:
        return db.execute(
            "SELECT id, label, author, time, word, kind, before, after FROM action"
            " LEFT JOIN change ON action = id AND (kind = 'layer' AND after IS NULL"
            " OR kind = 'sentences' AND word IS NOT NULL AND length(before) < ?)"
            " WHERE id BETWEEN ? AND ? AND how NOT IN (?, ?, ?) ORDER BY id",
            (_LONGEST_EDIT, first, last, How.KEY.value, How.SENTENCE.value, How.BATCH.value),
        ).fetchall()

    for (action, label, author, time, word), changes in groupby(read(query), lambda row: row[:5]):
        event = Event(action, label, author, datetime.fromisoformat(time), word)
        for *_, kind, before, after in changes:
            if kind == "sentences":
                event = _with_edit(event, Sentences.from_json(before), Sentences.from_json(after))
            elif kind == "layer" and (layer := SwapLayer.from_row(before, None).before):
                lost = layer.title, layer.tagset
                event = replace(event, lost_layers={**event.lost_layers, layer.id: lost})
        yield event


def _with_edit(event: Event, before: Sentences, after: Sentences) -> Event:
    """With a bar between words, and a pilcrow where a sentence ends."""
    old, new = _spelt(before), _spelt(after)
    start = agreeing(old, new)
    end = agreeing(old[start:][::-1], new[start:][::-1])
    was, now = (" | ".join(words[start : len(words) - end]) for words in (old, new))
    kept = set(after.words.rows["id"].tolist())
    forms = zip(before.words.rows["id"].tolist(), before.words.forms, strict=True)
    lost = {word_id: form for word_id, form in forms if word_id not in kept}
    return replace(event, before=was, after=now, lost_forms=lost)


def _spelt(sentences: Sentences) -> list[str]:
    words = list(sentences.words.forms)
    for _, _, span in list(sentences.spans())[:-1]:
        words[span.stop - 1] += " ¶"
    return words
