import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QColorDialog

from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.tagset import dialog as tagset
from hmmdesk.gui.tagset.dialog import TagsetDialog
from hmmdesk.learning.model.model_files import start_from_model
from tests.corpora import write
from tests.gui.person import native


class Editing:
    """Works the open editor by keys."""

    def __init__(self, person):
        self.person = person
        person.press("Ctrl+T")
        self.dialog = person.dialog(TagsetDialog)
        self.dialog.activateWindow()
        person.until(self.dialog.isActiveWindow)

    @property
    def tags(self):
        return self.person.state.tagset.by_name

    @property
    def listed(self):
        return [row.cells[1] for row in self.dialog.list.rows.rows]

    def type(self, text):
        QTest.keyClicks(self.dialog.focusWidget(), text)

    def press(self, *keys):
        for key in keys:
            pressed = QKeySequence(key)[0]
            QTest.keyClick(self.dialog.focusWidget(), pressed.key(), pressed.keyboardModifiers())
            self.person.wait()

    def press_native(self, text, scan_code):
        plain, code = Qt.KeyboardModifier.NoModifier, native(scan_code)
        event = QKeyEvent(QEvent.Type.KeyPress, ord(text.upper()), plain, code, 0, 0, text)
        QApplication.sendEvent(self.dialog.focusWidget(), event)
        self.person.wait()

    def click(self, button):
        button.click()
        self.person.until(lambda: not self.dialog.tasks.running)
        self.person.wait()

    def rename(self, old, new):
        self.type(old)
        self.press("Return")
        self.type(new)
        self.press("Return")


@pytest.fixture
def editing(person):
    return Editing(person)


@pytest.fixture
def questions(monkeypatch):
    asked = []
    monkeypatch.setattr(tagset, "confirm", lambda _, text, __: asked.append(text) or True)
    return asked


def test_undo_in_the_editor_stops_before_her_work_on_the_text(person):
    person.press("v")
    editing = Editing(person)
    editing.rename("NOUN", "SUBST")
    editing.press("Ctrl+Z", "Ctrl+Z")
    assert ("NOUN" in editing.tags, person.state.undo_label) == (True, "Tag “The” as VERB")
    assert not editing.dialog.undo.isEnabled()


def test_text_model_and_key_follow_a_renamed_tag(person, editing):
    key = editing.tags["NOUN"].key
    editing.rename("NOUN", "SUBST")
    assert editing.dialog.form.tag.name == "SUBST"
    person.go_ahead(editing.dialog)
    person.rest()
    assert (person.sees("boat")[0], person.sees("zorp", 1)[0]) == ("SUBST", "SUBST")
    person.press(key)
    assert person.sentence()[0] == "SUBST"


def test_undo_in_a_finished_field_takes_the_edit_back(editing):
    editing.rename("NOUN", "SUBST")
    editing.press("Ctrl+Z")
    assert ("SUBST" in editing.tags, editing.dialog.form.name.text()) == (False, "NOUN")


def test_a_starting_model_follows_too(person):
    model = person.workspace.session.suggestions.snapshot.tagger.model()
    person.workspace.session.perform(lambda state: start_from_model(state, model), lambda: None)
    person.wait()
    Editing(person).rename("NOUN", "SUBST")
    person.rest()
    assert "NOUN" not in person.workspace.session.suggestions.snapshot.tagger.tagset


def test_a_name_that_is_taken_is_refused_and_the_field_put_back(editing):
    editing.rename("NOUN", "VERB")
    assert "There is a tag VERB already" in editing.dialog.problem.text()
    assert editing.dialog.form.name.text() == "NOUN"


def test_a_tag_is_added_described_coloured_and_closed_in_a_step_each(editing, monkeypatch):
    monkeypatch.setattr(QColorDialog, "getColor", lambda *_: QColor("#123456"))
    form = editing.dialog.form
    editing.type("P+D")
    editing.press("Ctrl+Return", "Return", "Tab")
    editing.type("fused article")
    editing.press("Return")
    editing.click(form.colour)
    editing.click(form.closed)
    tag = editing.person.on_disk().tagset.by_name["P+D"]
    assert (tag.description, tag.colour, tag.closed) == ("fused article", "#123456", True)
    editing.dialog.list.setFocus()
    editing.press(*["Ctrl+Z"] * 3)
    assert (form.tag.name, form.description.text(), form.closed.isChecked()) == ("P+D", "", False)
    editing.press("Ctrl+Z")
    assert "P+D" not in editing.tags


def test_what_is_being_typed_goes_to_its_own_tag_and_escape_drops_it(person, editing):
    dialog = editing.dialog
    first = dialog.form.tag.name
    dialog.form.description.setFocus()
    editing.type("!")
    editing.press("Esc")
    editing.type("?")
    dialog.list.setFocus()
    editing.press("Down")
    marked = {tag.name: tag.description for tag in editing.tags.values() if "?" in tag.description}
    assert list(marked) == [first]
    assert "!" not in marked[first]


def test_a_key_pressed_under_a_persian_layout_is_bound_and_its_owner_named(editing):
    assert editing.tags["VERB"].key == "v"
    for letter, scan_code in (("د", 57), ("خ", 32), ("ع", 30)):
        editing.press_native(letter, scan_code)
    assert editing.listed[0] == "NOUN"
    editing.click(editing.dialog.form.key)
    editing.press_native("ر", 55)
    assert (editing.tags["NOUN"].key, editing.tags["VERB"].key) == ("v", "")
    assert "taking it from VERB" in editing.dialog.remark.text()
    editing.click(editing.dialog.form.key)
    editing.press_native("۱", 10)
    assert "other work" in editing.dialog.problem.text()


def test_merging_and_deleting_say_how_many_words_they_touch(person, editing, questions):
    count = person.state.count(editing.tags["AUX"].id)
    editing.type("AUX")
    editing.click(editing.dialog.merge)
    editing.type("verb")
    editing.press("Return")
    assert f"{count} words will be tagged VERB" in questions[0]
    assert person.sees("is") == ("VERB", "checked")
    editing.dialog.filter.setText("VERB")
    editing.click(editing.dialog.delete)
    person.rest()
    assert "will have no tag" in questions[1]
    assert person.sees("is")[1].startswith("suggested")


@pytest.mark.parametrize("encoding", ["gbk", "utf-16", "utf-8-sig"])
def test_a_list_is_imported_in_any_encoding(editing, tmp_path, monkeypatch, encoding):
    listed = "量词\tq\t表示事物或动作的单位的词\n语气词\t\t用在句子末尾表示说话的语气\n"
    path = write(tmp_path / "tags.txt", listed, encoding)
    monkeypatch.setattr(file_choosers, "file_to_read", lambda *_: path)
    editing.click(editing.dialog.load)
    assert editing.tags["量词"].description == "表示事物或动作的单位的词"


def test_an_exported_tagset_restores_what_was_changed_since(editing, tmp_path, monkeypatch):
    for chooser in ("file_to_read", "file_to_write"):
        monkeypatch.setattr(file_choosers, chooser, lambda *_: tmp_path / "tags.csv")
    before = editing.tags
    editing.click(editing.dialog.save)
    editing.click(editing.dialog.form.closed)
    assert editing.tags != before
    editing.click(editing.dialog.load)
    assert editing.tags == before
