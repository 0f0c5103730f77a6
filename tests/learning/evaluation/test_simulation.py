from dataclasses import replace

import pytest

from hmmdesk.learning.evaluation import simulation
from hmmdesk.learning.evaluation.simulation import in_order, prepare, teach
from hmmdesk.learning.ways.teach import next_question
from tests.engine.languages import sentences
from tests.learning.languages import training_data


@pytest.fixture
def exercise():
    return prepare(training_data(sentences(120)), 900)


def test_the_project_starts_with_whole_sentences_and_nothing_of_the_gold_tags(exercise):
    start = exercise.start
    assert start.corpus.starts[-2] < 900 <= start.corpus.word_count == len(exercise.gold)
    assert not start.tags.any()
    assert not len(start.tagset)


def test_gold_tags_that_were_not_decided_change_no_question(exercise, monkeypatch):
    def questions(exercise):
        words = []

        def watched(state, snapshot):
            question = next_question(state, snapshot)
            words.append(question.word)
            return question

        monkeypatch.setattr(simulation, "next_question", watched)
        return words, teach(exercise, 70, 20).accuracy

    asked, accuracy = questions(exercise)
    gold = [tag if word in asked else "OTHER" for word, tag in enumerate(exercise.gold)]
    assert accuracy > 90
    assert questions(replace(exercise, gold=gold)) == (asked, 100 * 70 / len(gold))


def test_gold_tags_beyond_the_words_read_change_no_correction(exercise):
    gold = [*exercise.gold[:205], *["OTHER"] * (len(exercise.gold) - 205)]
    outcome = in_order(replace(exercise, gold=gold), 205, 50)
    assert outcome.corrections == in_order(exercise, 205, 50).corrections
    assert outcome.right == 205


def test_a_missing_suggestion_is_a_correction_and_only_a_retraining_teaches(exercise):
    assert in_order(exercise, 200, 200).corrections_per_1000 == 1000
    assert 50 <= in_order(exercise, 200, 50).corrections < 90


def test_teach_beats_reading_in_order_and_stops_when_all_is_checked(exercise):
    assert teach(exercise, 30, 10).accuracy > in_order(exercise, 30, 10).accuracy
    outcome = teach(prepare(training_data(["la/DET bero/NOUN"]), 10), 10, 1)
    assert (outcome.decisions, outcome.accuracy) == (2, 100)
