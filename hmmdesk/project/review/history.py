"""Who changed what, and when: a row for each decision, and one for each other action."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.project.exporting.overwrite_guard import Sources
from hmmdesk.project.exporting.spreadsheets import save_rows
from hmmdesk.project.history.decision_table import ROW, Origin, Read, Table, read_decisions
from hmmdesk.project.history.decisions import former_tags, last_action
from hmmdesk.project.review.events import Event, read_events
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, Tag
from hmmdesk.translation import tr

_ACTIONS_AT_ONCE = 5000
_NO_WORD = -1


class Entry(NamedTuple):
    """A row in words. The names of its fields head an export."""

    time: str
    person: str
    document: str
    sentence: str
    word: str
    layer: str
    before: str
    after: str
    change: str


@dataclass(frozen=True)
class Filter:
    person: str | None = None
    document: int | None = None
    days: tuple[date, date] | None = None
    """The first and the last, in local time."""


@dataclass(frozen=True, eq=False)
class History:
    rows: Table = field(default_factory=lambda: np.empty(0, ROW))
    """In the order of the history. Those of `events` have no origin."""
    authors: Mapping[str, int] = field(default_factory=dict)
    events: Mapping[int, Event] = field(default_factory=dict)
    """By the id of the action."""
    values: Mapping[tuple[int, int], Tag] = field(default_factory=dict)
    """By layer and id, those that the project may have lost."""
    layers: Mapping[int, str] = field(default_factory=dict)
    """The titles of those that it has lost."""
    forms: Mapping[int, str] = field(default_factory=dict)
    """By id, for words that edits have done away with."""
    last: int = 0
    """The last action that was read."""

    def updated(
        self, read: Read, progress: Progress = unwatched, *, only_latest: bool = False
    ) -> "History":
        """Only what is new is read. With `only_latest`, the result is not to be updated again."""
        kept, last = read(lambda db: (last_action(db, self.last), last_action(db)))
        actions, authors = range(kept + 1, last + 1), dict(self.authors)
        reading = stage(progress, 0, 0.9)
        rows = read_decisions(read, actions, authors, reading, only_latest=only_latest)
        if only_latest:
            actions = actions[-_ACTIONS_AT_ONCE:]
        events = {action: event for action, event in self.events.items() if action <= kept}
        values, layers, forms = dict(self.values), dict(self.layers), dict(self.forms)
        others = []
        for first in actions[::_ACTIONS_AT_ONCE]:
            progress(0.9)
            end = min(first + _ACTIONS_AT_ONCE - 1, last)
            values |= read(partial(former_tags, first=first, last=end))
            for event in read_events(read, first, end):
                events[event.action] = event
                forms |= event.lost_forms
                for layer_id, (title, tagset) in event.lost_layers.items():
                    layers[layer_id] = title
                    values |= {(layer_id, value.id): value for value in tagset}
                others.append(_row(event, authors))
        new = np.concatenate([*others, rows])
        new = new[np.argsort(new["action"], kind="stable")]
        rows = np.concatenate([self.rows[: self.rows["action"].searchsorted(kept, "right")], new])
        return History(rows, authors, events, values, layers, forms, last)

    @cached_property
    def order(self) -> NDArray[np.intp]:
        """The rows to list, the latest first. A vote is left out if its decision came over too."""
        rows = self.rows
        votes = rows["origin"] == Origin.VOTE.value
        wanted = ~votes | (rows["shown"] != NO_TAG)
        if votes.any():
            brought = np.flatnonzero(rows["origin"] >= Origin.MERGED.value)
            keys = [rows[name][brought] for name in ("origin", "layer", "word", "author", "time")]
            order = np.lexsort(keys)
            again = np.logical_and.reduce([np.diff(key[order]) == 0 for key in keys[1:]])
            wanted[brought[order[1:][again]]] = False
        listed = np.flatnonzero(wanted)
        return listed[np.argsort(rows["time"][listed], kind="stable")][::-1]

    @cached_property
    def people(self) -> list[str]:
        present = np.flatnonzero(np.bincount(self.rows["author"])).tolist()
        return sorted((self._by_number[number] for number in present), key=str.casefold)

    def select(self, state: ProjectState, wanted: Filter) -> NDArray[np.intp]:
        """The rows that pass, in their `order`."""
        rows, passes = self.rows, np.ones(len(self.rows), np.bool_)
        if wanted.person is not None:
            passes &= rows["author"] == self.authors.get(wanted.person, -1)
        if wanted.days is not None:
            first, last = wanted.days
            passes &= rows["time"] >= _midnight(first)
            passes &= rows["time"] < _midnight(last + timedelta(1))
        if wanted.document is not None:
            words = state.corpus.document(wanted.document).words
            passes &= np.isin(rows["word"], state.corpus.word_ids[words.start : words.stop])
        return self.order[passes[self.order]]

    def place(self, state: ProjectState, at: int) -> tuple[int | None, int]:
        """The position of a row's word, if it has one that is still there, and its layer."""
        return state.corpus.find(int(self.rows["word"][at])), int(self.rows["layer"][at])

    def entry(self, state: ProjectState, at: int) -> Entry:
        action, _, word_id, layer_id, shown, old, new, new_state, origin, when, author = self.rows[
            at
        ].item()
        corpus, document, number = state.corpus, "", ""
        form = self.forms.get(word_id, "" if word_id == _NO_WORD else tr("(removed)"))
        if (word := corpus.find(word_id)) is not None:
            entry = corpus.document_of(sentence := corpus.sentence_of(word))
            document, number = entry.name, str(sentence - entry.sentences.start + 1)
            form = corpus.form(word)
        local = f"{datetime.fromtimestamp(when / 1000):%Y-%m-%d %H:%M:%S}"
        place = local, self._by_number[author], document, number, form
        if origin == Origin.NONE:
            event = self.events[action]
            return Entry(*place, "", event.before, event.after, event.label)
        layer, name = state.by_id.get(layer_id), partial(self._name, state, layer_id)
        title = layer.title if layer else self.layers.get(layer_id, "")
        if origin == Origin.VOTE:
            return Entry(*place, title, "", name(shown), tr("Chosen in another copy"))
        before = name(old)
        if old == NO_TAG != shown and not state.settings.blind:
            before = tr("{value} (suggested)", value=name(shown))
        return Entry(*place, title, before, name(new), _change(old, shown, new, new_state))

    @cached_property
    def _by_number(self) -> Sequence[str]:
        return list(self.authors)

    def _name(self, state: ProjectState, layer_id: int, value: int) -> str:
        layer = state.by_id.get(layer_id)
        tag = layer.tagset.by_id.get(value) if layer else None
        return (tag or self.values.get((layer_id, value)) or Tag("")).title


def export_history(
    history: History,
    state: ProjectState,
    rows: NDArray[np.intp],
    path: Path,
    sources: Sources,
    progress: Progress = unwatched,
) -> None:
    def entries() -> Iterator[Entry]:
        for done, at in enumerate(rows.data):
            progress(done / len(rows))
            yield history.entry(state, at)

    save_rows(path, Entry._fields, entries(), sources)


def _change(old: int, shown: int, new: int, new_state: int) -> str:
    if new == NO_TAG:
        return tr("Cleared")
    if new_state == TagState.CORRECTED or old not in (NO_TAG, new):
        return tr("Corrected")
    return tr("Confirmed") if new in (old, shown) else tr("Decided")


def _row(event: Event, authors: dict[str, int]) -> Table:
    row = np.zeros(1, ROW)
    row["action"], row["word"] = event.action, _NO_WORD if event.word is None else event.word
    row["time"] = round(event.time.timestamp() * 1000)
    row["author"] = authors.setdefault(event.author, len(authors))
    return row


def _midnight(day: date) -> float:
    return datetime.combine(day, time()).timestamp() * 1000
