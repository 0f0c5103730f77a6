"""A project that lives in memory, for the commands that work on files as the window would."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from functools import cache

import numpy as np

from hmmdesk.learning.material import Material, Passage
from hmmdesk.project.corpus import Corpus
from hmmdesk.project.disk.database import schema
from hmmdesk.project.history import Action
from hmmdesk.project.state import ProjectState, TagState
from hmmdesk.project.tagset import NO_TAG, Tag


def state_of(material: Material) -> ProjectState:
    """A project that holds the material as one document."""
    whole = Passage.joined(material.passages)
    corpus = Corpus.unstored(material.name, whole.words, whole.lengths)
    empty = ProjectState.empty()
    wanted = (Tag(name, closed=name in material.closed) for name in material.all_tags())
    tagset = empty.tagset.swap((), empty.tagset.admit(wanted))
    ids: dict[str | None, int] = {None: NO_TAG, **{tag.name: tag.id for tag in tagset}}
    tags = np.fromiter(map(ids.__getitem__, whole.tags), np.int32, corpus.word_count)
    states = np.where(whole.checked, TagState.CHECKED, TagState.UNCHECKED) * (tags != NO_TAG)
    empty = replace(empty, tagset=tagset, settings=material.settings)
    return empty.with_text(corpus, tags, states.astype(np.uint8))


def after(state: ProjectState, action: Action | None) -> ProjectState:
    """The state that an action leads to. The rows that it writes are thrown away."""
    if action is None:
        return state
    with closing(sqlite3.connect(":memory:")) as db:
        db.deserialize(_empty_database())
        for change in action.changes:
            state = change.apply(db, state)
    return replace(state, revision=state.revision + 1)


@cache
def _empty_database() -> bytes:
    with closing(sqlite3.connect(":memory:")) as db:
        db.executescript(schema())
        return db.serialize()
