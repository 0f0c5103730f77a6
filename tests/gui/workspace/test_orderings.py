"""Each ordering of edit, commit, result and close, forced."""

import pytest
from PySide6.QtWidgets import QApplication

from hmmdesk.errors import FileError
from hmmdesk.project.project import Project
from tests.corpora import find, incoming, make_project, stored
from tests.learning.gate import PATIENCE, Gates


@pytest.fixture
def gates():
    return Gates()


@pytest.fixture
def person(launch, path, gates):
    person = launch(path, speeds=gates.speeds)
    person.rest()
    return person


def learnt(person):
    suggestions = person.workspace.session.suggestions
    person.until(lambda: suggestions.snapshot and suggestions.snapshot.state is person.state)


def test_the_screen_shows_an_edit_only_once_it_is_on_disk(person):
    person.go_to("zorp")
    with person.slow_disk():
        person.tap("v")
        QApplication.processEvents()
        assert (person.sees("zorp")[0], person.word) == ("NOUN", "zorp")
    person.wait()
    assert (person.sees("zorp")[0], person.word) == ("VERB", "is")


def test_keys_typed_during_a_commit_keep_their_order_and_their_target(person):
    start = person.cursor
    with person.slow_disk():
        person.tap("n", "v", "Ctrl+Z", "r", "Right", "/", *"num", "Return", "Down", "a")
    person.wait()
    state = person.on_disk()
    assert state.tag_names(state.tags[start : start + 6]) == [
        "NOUN",
        "ADV",
        None,
        "NUM",
        None,
        "AUX",
    ]


@pytest.mark.parametrize(("waits", "last"), [(True, "Q"), (False, "P")])
def test_enter_confirms_what_was_on_the_screen_when_it_was_pressed(launch, tmp_path, waits, last):
    text = "x P\na A\nx P\n\n" * 30 + "x Q\nb B\nx Q\n\n" * 10 + "x P\nc A\nx P\n\n"
    documents = incoming(text, format="columns"), incoming("x c x", format="text")
    person = launch(make_project(tmp_path / "q.hmmdesk", *documents))
    person.rest()
    assert person.sentence() == ["P", "A", "P"]
    if waits:
        person.press("Right", "b", "Return")
    else:
        with person.slow_disk():
            person.tap("Right", "b", "Return")
        person.wait()
    assert person.state.tag_names(person.state.tags[-3:]) == ["P", "B", last]


def test_one_can_work_before_the_first_result_which_then_fills_the_sentence(launch, path, gates):
    gates.fit.shut()
    person = launch(path, speeds=gates.speeds)
    assert person.window.status.model.text() == "Model learning…"
    person.press("d")
    assert person.sentence() == ["DET", None, None, None, None]
    gates.fit.open()
    learnt(person)
    assert person.sentence() == ["DET", "NOUN", "AUX", "ADJ", "PUNCT"]


def test_a_result_that_comes_after_the_cursor_leaves_its_sentence_alone(person, gates):
    gates.recount.shut()
    person.press("Right", "o", "Down", "Down")
    gates.recount.open()
    learnt(person)
    assert (person.sees("zorp", 1)[0], person.sees("zorp", 2)[0]) == ("NOUN", "PROPN")


def test_a_result_waits_for_keys_that_were_typed_before_it(person, gates):
    gates.recount.shut()
    person.press("Right", "o", "Down")
    with person.slow_disk():
        person.tap("Return", "Return")
        gates.recount.open()
        person.until(lambda: person.workspace.session._news)
    person.wait()
    assert person.sees("zorp", 1) == ("NOUN", "checked")


def test_a_result_for_other_words_is_dropped(person, gates):
    person.tap("n")
    person.workspace.session.flush()
    while not gates.recount.finished:
        gates.recount.parked.wait(0.01)
    gates.fit.shut()
    person.tap("Ctrl+Z", "Ctrl+Z")
    person.workspace.session.flush()
    assert gates.fit.parked.wait(PATIENCE)
    QApplication.processEvents()
    assert person.state.corpus.word_count == 0
    assert person.workspace.session.suggestions.snapshot is None


def test_closing_in_mid_training_cancels_it(launch, path, gates):
    gates.fit.shut()
    person = launch(path, speeds=gates.speeds)
    person.until(gates.fit.parked.is_set)
    assert person.window.close()
    assert not gates.fit.finished


def test_closing_with_a_result_in_the_post_is_harmless(person, gates, launch, path):
    person.tap("n")
    person.workspace.session.flush()
    while not gates.recount.finished:
        gates.recount.parked.wait(0.01)
    person.window.close_project()
    QApplication.processEvents()
    assert not person.window.is_open
    assert not person.messages


def test_closing_saves_the_keys_that_still_wait_and_the_place(person, launch, path):
    start = person.cursor
    with person.slow_disk():
        person.tap("n", "v", "j", "Down", "Right")
    person.window.close()
    person = launch(path)
    assert person.state.tag_names(person.state.tags[start : start + 3]) == ["NOUN", "VERB", "ADJ"]
    assert person.word == "see"


def test_a_failed_job_is_shown_and_the_last_model_stays(person, gates):
    gates.recount.error = ZeroDivisionError("<b>odd</b>")
    person.press("n")
    person.until(lambda: "could not learn" in person.messages)
    assert "<b>odd</b>" in person.messages
    assert person.sees("zorp", 1)[0] == "NOUN"
    gates.recount.error = None
    person.press("o")
    learnt(person)
    assert person.window.status.model.text() != "Model could not learn"


def test_a_refused_commit_changes_neither_screen_nor_file(person, monkeypatch):
    def full(*_):
        raise FileError(person.workspace.session.storage.path, "the disk is full.")

    person.go_to("zorp")
    with monkeypatch.context() as patch:
        patch.setattr("hmmdesk.project.history.undo_log.record", full)
        with person.slow_disk():
            person.tap("v", "Right", "v")
        person.wait()
    assert "not made" in person.messages
    assert "p.hmmdesk: the disk is full" in person.messages
    assert (person.sees("zorp")[0], person.word) == ("NOUN", "zorp")
    assert stored(person.on_disk(), find(person.state, "zorp")) is None
    person.press("v")
    assert person.window.status.file.text() == "Saved"


def test_the_place_is_saved_with_each_action_so_a_crash_keeps_it(person, path):
    person.press("n", "v")
    with Project(path, writable=False) as project:
        assert project.state.corpus.find(project.place.word_id) == person.cursor
