import re

import pytest

from hmmdesk.learning.model.snapshot import fit
from hmmdesk.learning.ways.teach import next_question
from hmmdesk.project.state.project_state import ProjectState
from tests.engine.languages import sentences
from tests.learning.languages import decide, project, uses

LINES = ["we saw the cat by the door", "the dog saw us", "a dog ran off", "so the day ended"]

before_and_after_reading = pytest.mark.parametrize("learn", [lambda state: None, fit])


def asked(state, snapshot, passed=()):
    return state.corpus.form(next_question(state, snapshot, passed).word)


@before_and_after_reading
def test_with_no_tags_the_commonest_word_comes_first(learn):
    state = project(LINES)
    question = next_question(state, learn(state))
    assert (state.corpus.form(question.word), question.occurrences) == ("the", 4)


@before_and_after_reading
def test_every_type_is_asked_before_any_is_repeated_and_no_word_twice(learn):
    state = project(LINES)
    snapshot, words = learn(state), []
    while question := next_question(state, snapshot):
        words.append(question.word)
        state = decide(state, question.word, f"TAG{len(words) % 3}")
    assert sorted(words) == list(range(state.corpus.word_count))
    different = len(state.corpus.vocabulary)
    assert len({state.corpus.form(word) for word in words[:different]}) == different


@before_and_after_reading
def test_a_type_that_was_passed_is_not_asked_again(learn):
    state = project(LINES)
    snapshot = learn(state)
    assert asked(state, snapshot, uses(state, "the")[-1:]) in ("dog", "saw")
    one_of_each = {state.corpus.form(word): word for word in range(state.corpus.word_count)}
    assert next_question(state, snapshot, set(one_of_each.values())) is None


@before_and_after_reading
def test_an_empty_or_finished_project_has_no_question(learn):
    for state in (ProjectState.empty(), project(sentences(3))):
        assert next_question(state, learn(state)) is None


def test_a_word_that_is_unchecked_again_is_asked_by_an_older_snapshot():
    state = project(["la/DET bero"])
    assert asked(state, fit(decide(state, 1, "NOUN"))) == "bero"


def test_a_refit_after_the_first_answer_still_asks_for_common_words():
    state = project([*LINES, "zebras", "my dog barked"])
    state = decide(state, uses(state, "the")[0], "DET")
    assert asked(state, fit(state)) == "dog"


def test_a_doubtful_word_goes_before_a_commoner_one_that_is_known():
    state = project([*sentences(40), *["la xyz la ."] * 3])
    assert asked(state, fit(state)) == "xyz"


@pytest.mark.parametrize(("second", "wanted"), [("PUNCT", False), ("ADP", True)])
def test_a_very_common_word_is_not_asked_again_once_its_answers_agree(second, wanted):
    untagged = [re.sub(r"/\w+", " ,", line) for line in sentences(400, seed=1)]
    state = project([*sentences(12), *untagged])
    for word, name in zip(uses(state, ","), ("PUNCT", second), strict=False):
        state = decide(state, word, name)
    order = [state.corpus.form(word) for word in fit(state).teach_plan.words[:10]]
    assert ("," in order) == wanted


def test_a_word_with_many_look_alikes_goes_before_a_commoner_loner():
    family = [f"{first}{vowel}mek" for first in "bcdfghjklp" for vowel in "aeiou"]
    state = project([*family, "7", "7", "7"])
    snapshot = fit(state)
    assert asked(state, snapshot).endswith("mek")
    order = [state.corpus.form(word) for word in snapshot.teach_plan.words]
    assert order.index("7") < 10


def test_the_word_is_shown_in_a_sentence_that_is_easy_to_read():
    long = " ".join(["ko", *(f"w{number}" for number in range(60))])
    state = project([long, "ko", "ko is a word here", long + " more"])
    (word,) = set(fit(state).teach_plan.words.tolist()) & set(uses(state, "ko"))
    assert state.corpus.sentence_of(word) == 2
