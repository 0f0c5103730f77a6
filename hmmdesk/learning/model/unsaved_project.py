"""A project that lives in memory, for the commands that work on files as the window would."""

import numpy as np

from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, Tag


def state_of(training_data: TrainingData) -> ProjectState:
    """A project that holds the training data as one document."""
    whole = TaggedText.joined(training_data.passages)
    corpus = Corpus.unstored(training_data.name, whole.words, whole.lengths)
    empty = ProjectState.empty()
    wanted = (Tag(name, closed=name in training_data.closed) for name in training_data.all_tags())
    tagset = empty.tagset.swap((), empty.tagset.admit(wanted))
    ids: dict[str | None, int] = {None: NO_TAG, **{tag.name: tag.id for tag in tagset}}
    tags = np.fromiter(map(ids.__getitem__, whole.tags), np.int32, corpus.word_count)
    states = np.where(whole.checked, TagState.CHECKED, TagState.UNCHECKED) * (tags != NO_TAG)
    empty = empty.with_layer(tagset=tagset, settings=training_data.settings)
    return empty.with_text(corpus, (tags, states.astype(np.uint8)))


def after(state: ProjectState, action: Action | None) -> ProjectState:
    return state if action is None else action.applied_to(state)
