"""Editing the text, and the table of words, by keys in the real window."""

from threading import Event

import conllu
import pytest
from PySide6.QtCore import Qt

from hmmdesk.gui.documents import commands
from hmmdesk.gui.documents.retokenise_dialog import RetokeniseDialog
from hmmdesk.gui.text_edits import commands as text_edit_commands
from hmmdesk.learning.model.snapshot import fit
from hmmdesk.learning.model.worker import Speeds
from hmmdesk.project.project import Project
from tests.corpora import CONLLU, exported, incoming, make_project, sentences


@pytest.fixture
def treebank(launch, tmp_path):
    person = launch(make_project(tmp_path / "t.hmmdesk", incoming(CONLLU, "h.conllu")))
    person.rest()
    return person


def export(person):
    with Project(person.workspace.session.storage.path, writable=False) as project:
        return exported(project).decode()


def test_a_clitic_is_split_off_and_a_name_rejoined_and_both_are_undone(person):
    before = sentences(person.state)
    person.go_to("flurn")
    person.press("Ctrl+K", "Left", "Space", "Return")
    assert "They blick the flur n ." in sentences(person.on_disk())
    assert person.word == "flur"
    person.go_to("zorp")
    person.press("Ctrl+J", "Return")
    assert person.word == "zorp is"
    person.press("F2", "Backspace", *"t", "Return")
    assert person.word == "zorp it"
    person.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert (sentences(person.on_disk()), person.word) == (before, "flurn")


def test_ids_heads_and_text_agree_after_splitting_a_word_and_a_sentence(treebank):
    treebank.go_to("Stones")
    treebank.press("Ctrl+K", "Left", "Space", "Return", "Right", "Right", "Ctrl+Shift+K")
    text = export(treebank)
    assert text.startswith(CONLLU.split("\n\n")[0])
    parsed = conllu.parse(text)[1:]
    assert [one.metadata["text"] for one in parsed] == ["Stones", "sink."]
    for sentence in parsed:
        assert [word["id"] for word in sentence] == [1, 2]
        assert sorted(word["head"] for word in sentence) == [0, 1]
    treebank.press("Up", "Ctrl+Shift+J")
    assert sentences(treebank.state)[1] == "Stone s sink ."


def test_what_cannot_be_done_is_said_in_place_and_nothing_is_lost(person):
    state = person.state
    person.press("Ctrl+K", "Return")
    field = person.workspace.area.prompter
    assert "Type a space" in field.advice.text()
    assert field.isVisible()
    person.press("Esc", "Ctrl+Shift+K")
    assert "begins a sentence already" in person.window.status.remark.text()
    assert (person.state, field.isVisible()) == (state, False)


@pytest.mark.parametrize("agrees", [False, True])
def test_she_hears_first_when_the_files_format_cannot_take_a_change(
    launch, tmp_path, monkeypatch, agrees
):
    text = incoming("New/ADJ York/PROPN sleeps/VERB\n", format="inline")
    person = launch(make_project(tmp_path / "inline.hmmdesk", text))
    asked = []
    monkeypatch.setattr(
        text_edit_commands, "confirm", lambda _, text, yes: asked.append(text) or agrees
    )
    person.press("Ctrl+Home", "Ctrl+J", "Return")
    person.until(lambda: asked)
    person.wait()
    assert "'New York' cannot" in asked[0]
    assert (" " in person.word) == agrees


def test_the_page_and_the_suggestions_stay_while_the_edited_text_is_learnt(launch, path):
    may_fit = Event()
    may_fit.set()

    def held_fit(state, previous, progress):
        while not may_fit.wait(0.01):
            progress(0)
        return fit(state, previous, progress)

    person = launch(path, speeds=Speeds(fit=held_fit))
    person.rest()
    may_fit.clear()
    person.go_to("old", -1)
    shown, place = person.sentence(), person.workspace.text.cursor_rect().top()
    person.press("Ctrl+K", "Left", "Space", "Return")
    assert person.sentence() == [*shown[:3], None, None, shown[4]]
    assert person.workspace.text.cursor_rect().top() == place
    may_fit.set()
    person.rest()
    assert None not in person.sentence()


def test_a_plain_text_is_split_again_and_its_tags_stay(person):
    person.press("Return")
    person.choose("retokenise")
    dialog = person.dialog(RetokeniseDialog)
    assert not dialog.go.isEnabled()
    dialog.tokenised.setChecked(True)
    person.until(dialog.go.isEnabled)
    assert "2 tags of the others will be lost" in dialog.summary.text()
    person.go_ahead(dialog)
    assert "The zorp is old." in "".join(sentences(person.on_disk()))
    assert person.sees("zorp")[1] == "checked"


def test_a_document_is_renamed_and_removed(person, monkeypatch):
    monkeypatch.setattr(commands, "confirm", lambda *_: True)
    person.choose("rename document")
    person.press("Home", *"new ", "Return")
    assert person.workspace.documents.rows.rows[1].cells[0] == "new raw.txt"
    person.choose("remove document")
    assert [entry.name for entry in person.on_disk().corpus.documents] == ["tagged.txt"]
    person.press("Ctrl+Z")
    assert person.state.corpus.document_of(person.workspace.editor.sentence).name == "new raw.txt"


def test_a_sentence_is_reached_by_its_number(person):
    person.press("Ctrl+G", "9", "Return")
    assert "from 1 to 5" in person.workspace.area.prompter.advice.text()
    person.press("Backspace", "4", "Return")
    assert person.word == "They"


def test_the_table_shows_the_files_other_columns_and_takes_the_same_keys(treebank, qtmodeltester):
    treebank.press("Ctrl+Home", "Ctrl+B")
    model, table = treebank.workspace.model, treebank.workspace.area.table
    assert treebank.window.focusWidget() is table
    columns = range(model.columnCount())
    headings = [model.headerData(at, table.horizontalHeader().orientation()) for at in columns]
    row = dict(zip(headings, (model.index(0, at).data() for at in columns), strict=True))
    assert (row["Word"], row["Tag"], row["LEMMA"], row["MISC"]) == (
        "Boats",
        "NOUN",
        "boat",
        "Gloss=boat",
    )
    qtmodeltester.check(model)
    treebank.press("Down", "/", *"part", "Return", "Ctrl+D")
    assert treebank.sees("do") == ("PART", "corrected")
    assert table.currentIndex().siblingAtColumn(3).data() == "Flagged"
    treebank.press("Ctrl+B")
    assert (treebank.word, treebank.window.focusWidget()) == ("n't", treebank.workspace.text)


def test_the_tables_menu_entry_is_ticked_whatever_the_keyboard_layout(person):
    person.press_native("и", 56, Qt.KeyboardModifier.ControlModifier)
    assert person.window.focusWidget() is person.workspace.area.table
    assert person.window.commands.actions["table"].isChecked()


def test_the_reasons_come_back_after_a_mend_without_leaving_the_sentence(person):
    person.press("Ctrl+Shift+J")
    person.rest()
    person.until(lambda: "Why PRON" in person.workspace.word.why.toPlainText())
