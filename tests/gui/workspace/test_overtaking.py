"""Commands that are overtaken by an edit, or by closing, between being given and being run."""

import pytest
from PySide6.QtWidgets import QApplication

from hmmdesk.gui.documents.retokenise_dialog import RetokeniseDialog
from hmmdesk.gui.exporting.dialog import ExportDialog
from hmmdesk.gui.importing.dialog import ImportDialog
from hmmdesk.gui.tagset.dialog import TagsetDialog
from hmmdesk.gui.text_edits import commands
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.learning.ways.queues import Way
from hmmdesk.project.documents import remove_document
from hmmdesk.project.tagset import actions
from hmmdesk.project.text_edits import actions as text_edits
from tests.corpora import RAW, find, incoming, make_project, sentences, stored, write


def remove(person, document):
    entry = person.state.corpus.documents[document]
    person.workspace.session.perform(lambda state: remove_document(state, entry.id), lambda: None)


def click(person, form):
    person.workspace.text.word_clicked.emit(find(person.state, form))


def test_a_click_reaches_its_word_though_an_edit_moves_it(person):
    with person.slow_disk():
        remove(person, 0)
        click(person, "blick")
        person.tap("v")
    person.wait()
    assert stored(person.state, find(person.state, "blick")) == "VERB"


def test_keys_for_a_word_that_is_gone_tag_no_other(person):
    with person.slow_disk():
        remove(person, 1)
        click(person, "blick")
        person.tap("v")
    person.wait()
    assert person.state.undo_label == "Remove raw.txt"


@pytest.mark.parametrize(
    "command",
    ["respell", "note", "join sentences", "number", "remove document", "decisions", "export"],
)
def test_a_command_does_nothing_if_an_undo_before_it_leaves_no_text(person, command):
    person.tap("Ctrl+Z")
    person.choose(command)
    assert person.messages.startswith("Undone: ") and "fault" not in person.messages
    assert not person.window.findChildren(Dialog)


def test_an_export_holds_a_tag_that_was_being_saved_when_it_was_ready(person):
    tasks, word = person.window.tasks, person.cursor
    person.window.features.exporting.export()
    person.tap("v")
    tasks._finish(tasks.running[0])
    dialog = person.dialog(ExportDialog)
    assert stored(dialog._choice().state, word) == "VERB"


def test_splitting_again_opens_though_a_word_was_tagged_meanwhile(person):
    person.window.commands.actions["retokenise"].trigger()
    person.tap("v")
    person.workspace.session.flush()
    person.wait()
    assert person.window.findChild(RetokeniseDialog)


def test_starting_over_never_undoes_work_begun_while_the_files_were_read(launch, tmp_path):
    story = write(tmp_path / "story.txt", RAW)
    person = launch(story)
    person.window.features.importing.again([story])
    person.workspace.editor.set_tag("DET")
    person.go_ahead(person.dialog(ImportDialog))
    assert (stored(person.state, 0), person.state.corpus.word_count) == ("DET", 30)
    assert "You have begun work" in person.messages


def test_no_word_is_merged_into_a_tag_that_has_been_undone(person, monkeypatch):
    monkeypatch.setattr("hmmdesk.gui.tagset.dialog.confirm", lambda *_: True)
    person.choose("tagset")
    dialog = person.dialog(TagsetDialog)
    person.workspace.session.perform(lambda state: actions.add(state, "NEW"), lambda: None)
    person.wait()
    dialog.filter.setText("NOUN")
    with person.slow_disk():
        dialog.undo.click()
        dialog.picker.picked.emit("NEW")
    person.wait()
    assert "NOUN" in person.state.tagset.by_name
    assert "NOUN" in person.on_disk().tagset.by_name
    assert not person.messages


def test_the_trellis_outlives_the_text_that_it_shows(person):
    person.press("Ctrl+L")
    panel = person.workspace.drawer.panel
    person.tap("Ctrl+Z")
    person.workspace.session.flush()
    panel.every_tag.click()
    assert list(panel.map.cells.grid.columns) == ["The", "zorp", "is", "old", "."]


def test_no_task_outlives_its_project(person):
    person.tap("v")
    person.window.shut()
    assert not person.window.tasks.running


def test_closing_during_the_search_for_slips_keeps_the_way(person, path):
    person.tap("Ctrl+5")
    person.window.close_project()
    QApplication.processEvents()
    person.open(path)
    assert person.workspace.editor.way is Way.SLIPS


def test_an_edit_that_she_was_warned_of_is_not_made_on_a_text_that_has_changed(
    launch, tmp_path, monkeypatch
):
    text = incoming("New/ADJ York/PROPN sleeps/VERB\n", format="inline")
    person = launch(make_project(tmp_path / "inline.hmmdesk", text))

    def agree_while_a_respelling_is_saved(*_):
        person.workspace.session.perform(
            lambda state: text_edits.respell(state, 0, "Old"), lambda: None
        )
        return True

    monkeypatch.setattr(commands, "confirm", agree_while_a_respelling_is_saved)
    person.press("Ctrl+Home", "Ctrl+J", "Return")
    person.until(lambda: person.messages)
    assert person.messages == "The project changed meanwhile, so nothing was done. Try again."
    assert sentences(person.on_disk()) == ["Old York sleeps"]


def test_a_command_given_while_a_change_arrives_sees_that_change(person):
    session, seen = person.workspace.session, []
    session.text_about_to_change.connect(
        lambda: session.run(lambda: seen.append(len(session.state.corpus.documents)))
    )
    remove(person, 0)
    person.wait()
    assert seen == [1]
