"""A project that lives in memory, for the commands that work on files as the window would."""

from dataclasses import replace

import numpy as np

from hmmdesk.learning.model.training_data import Material, Passage
from hmmdesk.project.history.record import Action
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.project_state import ProjectState, TagState
from hmmdesk.project.state.tagset import NO_TAG, Tag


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
    return state if action is None else action.applied_to(state)
