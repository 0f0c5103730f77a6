"""What each person decided: in the whole project, and on one word."""

import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.annotators.differences import other_tags
from hmmdesk.project.history.decision_table import (
    Origin,
    Read,
    decisions_on,
    last_of_each,
    read_decisions,
    word_keys,
)
from hmmdesk.project.history.decisions import IS_DECIDED, former_tags, last_action
from hmmdesk.project.history.undo_log import How
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, Tag
from hmmdesk.translation import tr
from hmmdesk.wording import isolated, listed

Standing = Mapping[int, NDArray[np.int32]]
"""By layer, the ids of the words whose value one person was the last to decide."""


@dataclass(frozen=True)
class Step:
    """A decision on a word, with its values by their titles."""

    author: str
    time: datetime
    before: str
    after: str
    is_vote: bool
    """Whether it was made in another copy, and did not come over."""


def standing_decisions(
    read: Read, state: ProjectState, progress: Progress = unwatched
) -> dict[str, Standing]:
    authors: dict[str, int] = {}
    rows = read_decisions(read, range(read(last_action) + 1), authors, progress)
    rows = rows[
        (rows["origin"] != Origin.VOTE.value) & np.isin(rows["word"], state.corpus.word_ids)
    ]
    rows = rows[last_of_each(word_keys(rows))]
    found: dict[str, Standing] = {}
    for name, number in authors.items():
        own = rows[(rows["author"] == number) & np.isin(rows["layer"], list(state.by_id))]
        if layers := np.unique(own["layer"]).tolist():
            found[name] = {layer: own["word"][own["layer"] == layer] for layer in layers}
    return found


def second_person(db: sqlite3.Connection, own: str, start: int = 0) -> tuple[bool, int]:
    """Whether anybody but `own` has decided words, and the `start` that her next call needs."""
    found = db.execute(
        f"SELECT id FROM action CROSS JOIN decision ON action = id WHERE {IS_DECIDED}"
        " AND id >= :start AND (author != :own OR how = :merge)"
        " AND coalesce(first_author, author) != :own ORDER BY id LIMIT 1",
        {"start": start, "own": own, "merge": How.MERGE.value},
    ).fetchone()
    return (True, found[0]) if found else (False, last_action(db) + 1)


def past_of(
    db: sqlite3.Connection, state: ProjectState, word: int, lost: dict[tuple[int, int], Tag]
) -> list[Step]:
    """In the state's layer, the oldest first. `lost` keeps values that took long to find."""
    authors: dict[str, int] = {}
    rows = decisions_on(db, int(state.corpus.word_ids[word]), authors)
    rows, names = rows[rows["layer"] == state.layer_id], list(authors)

    def title(value: int, since: int) -> str:
        key, tag = (state.layer_id, value), state.tagset.by_id.get(value)
        if tag is None and value != NO_TAG and key not in lost:
            lost.update({key: Tag("")} | former_tags(db, since, last_action(db)))
        return (tag or lost.get(key) or Tag("")).title

    steps: dict[tuple[str, int], Step] = {}
    columns = rows[["action", "author", "time", "origin", "shown", "old_tag", "tag"]]
    for action, author, time, origin, shown, old, new in columns.tolist():
        if (is_vote := origin == Origin.VOTE) and shown == NO_TAG:
            steps = {
                key: one for key, one in steps.items() if not one.is_vote or key[0] != names[author]
            }
            continue
        before, after = (title(one, action) for one in ((NO_TAG, shown) if is_vote else (old, new)))
        when = datetime.fromtimestamp(time / 1000)
        # A decision that came over has its vote too.
        if (key := (names[author], time)) not in steps or not is_vote:
            steps.pop(key, None)
            steps[key] = Step(names[author], when, before, after, is_vote)
    return list(steps.values())


def votes_on(state: ProjectState, word: int, past: list[Step]) -> list[str]:
    """A line for each value that somebody holds for a disputed word, the stored one first."""
    rivals = [(one.author, one.name_in(state)) for one in other_tags(state, word)]
    stored = state.tagset.by_id.get(int(state.tags[word]))
    deciders = [step.author for step in past if not step.is_vote][-1:]
    known = {*deciders, *(author for author, _ in rivals)}
    others = {step.author: step.after for step in past if step.author not in known}
    people = {stored.title: deciders} if stored else {}
    for author, value in (*rivals, *others.items()):
        if value:
            people.setdefault(value, []).append(author)
    return [
        tr(
            "{value}: {people}",
            value=isolated(value),
            people=listed(list(map(isolated, names))) or tr("this project"),
        )
        for value, names in people.items()
    ]
