"""Deciding many lines of a concordance as one step. The lines may be older than the state."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.errors import HmmdeskError
from hmmdesk.formats import LayerKind, bundle_key
from hmmdesk.project.concordance.features import write_edits
from hmmdesk.project.concordance.lines import Lines
from hmmdesk.project.history.actions import decisions
from hmmdesk.project.history.changes import Change, Decisions
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.layers.bundles import Edits, edited, features_of
from hmmdesk.project.layers.consistency import unchecking
from hmmdesk.project.layers.numbering import numbered
from hmmdesk.project.state.layers import FIRST, TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE, Tag, check_tag_name
from hmmdesk.translation import tr, trn


def retag(state: ProjectState, lines: Lines, name: str) -> Action | None:
    """Give all the lines a checked value in their layer, which is created if need be."""
    return set_values(state, lines, {lines.state.layer_id: name})


def set_values(state: ProjectState, lines: Lines, values: Mapping[int, str]) -> Action | None:
    """`retag` in several layers at once. `values` are by the id of a layer."""
    changes: list[Change] = []
    for layer_id, name in values.items():
        own = _as_seen(lines.on(layer_id), state)
        is_new = own.state.layer.kind is LayerKind.TAG and not own.state.tagset.find(name)
        if is_new and (name != NO_VALUE or layer_id == FIRST):
            check_tag_name(name)
        changes += _changes(own, [name], np.zeros(len(own), np.intp), values)
    if not len(words := _decided(state, changes)):
        return None
    layer, count = state.by_id[next(iter(values))], len(words)
    fields = {
        "word": state.corpus.form(words[0]),
        "layer": layer.title,
        "tag": ", ".join(Tag(name).title for name in values.values()),
    }
    if layer.kind is LayerKind.TAG:
        one = tr("Tag “{word}” as {tag}", **fields)
        many = trn("Tag {count} word as {tag}", "Tag {count} words as {tag}", count, **fields)
    else:
        one = tr("Set {layer} of “{word}” to {tag}", **fields)
        many = trn(
            "Set {layer} of {count} word to {tag}",
            "Set {layer} of {count} words to {tag}",
            count,
            **fields,
        )
    return _batch(one if count == 1 else many, state, words, changes)


def set_features(state: ProjectState, lines: Lines, edits: Edits) -> Action | None:
    """Change some attributes in the bundle that each line showed, and check it.

    A line is left alone if it has nothing to remove, or its bundle does not parse, or would be one
    that the list of allowed values lacks.
    """
    lines = _as_seen(lines, state)
    layer = lines.state.layer
    allowed = set(map(bundle_key, layer.allowed))

    def changed(name: str) -> str | None:
        features = features_of(name)
        if features is None or not (any(edits.values()) or features.keys() & edits.keys()):
            return None
        new = edited(name, edits, (tag.name for tag in layer.tagset))
        return new if not allowed or bundle_key(new) in allowed else None

    shown, rows = lines.suggested_names()
    changes = _changes(lines, [changed(name or NO_VALUE) for name in shown], rows)
    if not len(words := _decided(state, changes)):
        return None
    fields = {"features": write_edits(edits), "attributes": ", ".join(edits)}
    if any(edits.values()):
        label = trn(
            "Give {count} word {features}", "Give {count} words {features}", len(words), **fields
        )
    else:
        label = trn(
            "Remove {attributes} from {count} word",
            "Remove {attributes} from {count} words",
            len(words),
            **fields,
        )
    return _batch(label, state, words, changes)


def confirm(state: ProjectState, lines: Lines) -> Action | None:
    """Store the values that the lines showed. A line that showed none stays undecided."""
    lines = _as_seen(lines, state)
    lines = lines.take(~lines.state.checked[lines.words])
    changes = _changes(lines, *lines.suggested_names())
    if not len(words := _decided(state, changes)):
        return None
    if len(words) == 1:
        label = tr("Confirm “{word}”", word=state.corpus.form(words[0]))
    else:
        label = trn("Confirm {count} word", "Confirm {count} words", len(words))
    return _batch(label, state, words, changes)


def _as_seen(lines: Lines, state: ProjectState) -> Lines:
    """The lines in the present state, with all that they showed as their `suggested`."""
    layer = state.by_id.get(lines.state.layer_id)
    if layer is None or not layer.is_corrected:
        raise HmmdeskError(
            tr("{layer} is only shown, so it cannot be changed.", layer=lines.state.layer.title)
        )
    return replace(lines, suggested=lines.shown, beside={}).at(state)


def _changes(
    lines: Lines,
    names: Sequence[str | None],
    rows: NDArray[np.intp],
    decided: Collection[int] = (),
) -> list[Change]:
    """`rows` is each line's place in `names`, where `None` leaves the line alone."""
    state = lines.state
    wanted = np.array([name is not None for name in names], np.bool_)[rows]
    known = (name and state.tagset.find(name) for name in names)
    had = np.array([tag.id if tag else NO_TAG for tag in known], np.int32)[rows]
    wanted &= ~state.checked[lines.words] | (state.tags[lines.words] != had)
    wanted &= state.takes_tag(lines.words)
    if not wanted.any():
        return []
    lines, (used, rows) = lines.take(wanted), np.unique(rows[wanted], return_inverse=True)
    shown, shown_rows = lines.suggested_names()
    admitting, ids = numbered(state, [*(names[at] for at in used.tolist()), *shown])
    tags, seen = np.take(ids, rows), np.take(ids, len(used) + shown_rows)
    states = np.where((seen == NO_TAG) | (seen == tags), TagState.CHECKED, TagState.CORRECTED)
    change = decisions(state, lines.words, seen, tags, states)
    return [*admitting, change, *unchecking(state, change, decided)]


def _decided(state: ProjectState, changes: Sequence[Change]) -> NDArray[np.integer]:
    """In the order of the lines."""
    ids = [one.word_ids for one in changes if isinstance(one, Decisions)]
    every = np.concatenate([np.zeros(0, np.int32), *ids])
    return state.corpus.locate(every[np.sort(np.unique(every, return_index=True)[1])])


def _batch(
    label: str, state: ProjectState, words: NDArray[np.integer], changes: Sequence[Change]
) -> Action:
    return Action(label, How.BATCH, tuple(changes), int(state.corpus.word_ids[words[0]]))
