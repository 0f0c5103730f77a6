"""Projects in the made-up language, held in memory."""

import numpy as np

from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.learning.model.unsaved_project import after, state_of
from hmmdesk.project.history.actions import put_marks
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.state.marks import Mark
from tests.deciding import set_tag


def training_data(lines, checked=True):
    """Lines of `word/TAG`, or of a bare `word` for no tag."""
    words, _, tags = zip(*(one.partition("/") for one in " ".join(lines).split()), strict=True)
    lengths = np.array([len(line.split()) for line in lines])
    passage = TaggedText(
        words, lengths, [tag or None for tag in tags], np.full(len(words), checked)
    )
    return TrainingData("made-up", (passage,))


def project(lines, checked=True):
    return state_of(training_data(lines, checked))


def decide(state, word, name):
    return after(state, set_tag(state, word, name, int(state.tags[word])))


def settle(state, word, name):
    """Fix or keep a slip, as the window does."""
    action = set_tag(state, word, name, int(state.tags[word]))
    mark = put_marks(state, Mark.DISMISSED, {int(state.corpus.word_ids[word]): ""})
    return after(state, Action("Settle", How.KEY, (*(action.changes if action else ()), mark)))


def uses(state, form):
    words = state.corpus.spell(range(state.corpus.word_count))
    return [at for at, word in enumerate(words) if word == form]
