"""Deciding many lines of a concordance as one step."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from hmmdesk.project.concordance.lines import Lines
from hmmdesk.project.history.actions import decisions
from hmmdesk.project.history.changes import SwapTags
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.layers.consistency import unchecking
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, check_tag_name
from hmmdesk.project.tagset.lists import describe
from hmmdesk.translation import tr, trn


def retag(state: ProjectState, lines: Lines, name: str) -> Action | None:
    """Give all the lines a checked tag, which is created if need be. `lines` may be older."""
    new = []
    if name not in state.tagset.by_name:
        check_tag_name(name)
        new = state.tagset.admit(describe([name], list(state.tagset.by_name)))
    tag = new[0] if new else state.tagset.by_name[name]
    lines = _as_seen(lines, state)
    lines = lines.take(~state.checked[lines.words] | (state.tags[lines.words] != tag.id))
    lines = lines.take(state.takes_tag(lines.words))
    agreed = np.isin(lines.suggested, [NO_TAG, tag.id])
    states = np.where(agreed, TagState.CHECKED, TagState.CORRECTED)
    if len(lines) == 1:
        label = tr("Tag “{word}” as {tag}", word=state.corpus.form(lines.words[0]), tag=tag.name)
    else:
        label = trn(
            "Tag {count} word as {tag}", "Tag {count} words as {tag}", len(lines), tag=tag.name
        )
    action = _batch(label, lines, tag.id, states)
    if action and new:
        return replace(action, changes=(SwapTags((), (tag,), state.layer_id), *action.changes))
    return action


def confirm(state: ProjectState, lines: Lines) -> Action | None:
    """Store the tags that the lines showed. A line that showed none stays untagged."""
    lines = _as_seen(lines, state)
    lines = lines.take(~state.checked[lines.words] & (lines.suggested != NO_TAG))
    if len(lines) == 1:
        label = tr("Confirm “{word}”", word=state.corpus.form(lines.words[0]))
    else:
        label = trn("Confirm {count} word", "Confirm {count} words", len(lines))
    return _batch(label, lines, lines.suggested, TagState.CHECKED)


def _as_seen(lines: Lines, state: ProjectState) -> Lines:
    """The lines in the present state, with all that they showed as their `suggested`."""
    return replace(lines, suggested=lines.shown).at(state)


def _batch(label: str, lines: Lines, tags: ArrayLike, states: ArrayLike) -> Action | None:
    if not len(lines):
        return None
    change = decisions(lines.state, lines.words, lines.suggested, tags, states)
    return Action(
        label, How.BATCH, (change, *unchecking(lines.state, change)), int(change.word_ids[0])
    )
