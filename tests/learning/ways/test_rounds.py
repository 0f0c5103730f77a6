import numpy as np
import pytest

from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.learning.model.unsaved_project import after, state_of
from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.learning.ways.queues import Way
from hmmdesk.learning.ways.rounds import Round
from hmmdesk.project.history.actions import put_marks
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.state.marks import Mark


@pytest.mark.parametrize(
    ("left", "ending"),
    [
        (1, "You passed over the last one. Choose this way again to see it."),
        (2, "You passed over the last 2. Choose this way again to see them."),
    ],
)
def test_a_round_ends_by_saying_how_many_words_were_left(left, ending):
    passage = TaggedText(["a", "b"], np.array([2]), [None, None], np.zeros(2, np.bool_))
    state = state_of(TrainingData("text", (passage,)))
    flags = put_marks(state, Mark.FLAG, dict.fromkeys(state.corpus.word_ids[:left].tolist(), ""))
    state = after(state, Action("Flag", How.KEY, (flags,)))
    assert Round(Way.FLAGGED, Suggestions(state)).ending == ending
