import gc
import json
import weakref

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from hmmdesk.gui.dialogs.export import ExportDialog
from hmmdesk.gui.dialogs.import_files import ImportDialog
from hmmdesk.gui.dialogs.tag_files import TagFilesDialog
from hmmdesk.learning.models import load_model
from tests.corpora import CONLLU, RAW, write


def export_dialog(person):
    person.choose("export")
    return person.dialog(ExportDialog)


@pytest.fixture
def tree(launch, tmp_path):
    person = launch(write(tmp_path / "tree.conllu", CONLLU))
    dialog = person.dialog(ImportDialog)
    dialog.question.answers[1].click()
    person.go_ahead(dialog)
    return person


def test_export_counts_unchecked_tags_and_changes_only_the_corrected_one(tree, tmp_path):
    tree.press("a")
    dialog = export_dialog(tree)
    assert dialog.tally.text().startswith("Not checked yet: 7 of 8 words. 6 unchecked tags")
    tree.go_ahead(dialog)
    assert (tmp_path / "tree-tagged.conllu").read_text() == CONLLU.replace(
        "boat\tNOUN", "boat\tAUX"
    )
    assert "1 checked, 6 unchecked, 0 suggested, 1 missing" in tree.messages


def test_export_says_beforehand_what_the_format_cannot_hold(tree):
    dialog = export_dialog(tree)
    assert not dialog.losses.text()
    dialog.format.setCurrentIndex(dialog.format.findData("jsonl"))
    tree.until(dialog.losses.text)
    assert dialog.target.path.name == "tree-tagged.jsonl"


@pytest.mark.parametrize("agrees", [False, True])
def test_a_source_is_replaced_only_after_asking(tree, tmp_path, monkeypatch, agrees):
    asked = []
    monkeypatch.setattr(
        "hmmdesk.gui.dialogs.export.confirm", lambda _, text, __: asked.append(text) or agrees
    )
    tree.press("a")
    dialog = export_dialog(tree)
    dialog.target.set_path(tmp_path / "tree.conllu")
    dialog.go.click()
    tree.wait()
    assert "is the file that you imported" in asked[0]
    assert ((tmp_path / "tree.conllu").read_text() != CONLLU) == agrees


def test_export_fills_in_suggestions_that_know_the_last_correction(person, tmp_path):
    person.press("Right", "o")
    dialog = export_dialog(person)
    dialog.what.setCurrentText("raw.txt")
    dialog.target.set_path(tmp_path / "out.jsonl")
    dialog.fill.answers[1].click()
    person.go_ahead(dialog)
    lines = [json.loads(line) for line in (tmp_path / "out.jsonl").read_text().splitlines()]
    assert lines[4]["tags"][:2] == ["DET", "PROPN"]
    assert "1 checked, 0 unchecked, 29 suggested, 0 missing" in person.messages


def test_tag_files_fills_a_folder_and_leaves_the_project_as_it_is(person, path, tmp_path):
    write(tmp_path / "field" / "story.txt", RAW)
    write(tmp_path / "field" / "empty.txt", "")
    before = person.on_disk().revision
    person.choose("tag files")
    dialog = person.dialog(TagFilesDialog)
    dialog.add([tmp_path / "field"])
    person.go_ahead(dialog)
    assert "\tboat\t_\tNOUN\t" in (tmp_path / "field-tagged" / "story.conllu").read_text()
    assert "with 30 new tags and 0 as they were" in person.messages
    assert "empty.txt" in person.messages
    assert person.on_disk().revision == before


def test_files_to_tag_are_read_in_the_chosen_format_and_encoding(person, tmp_path):
    (tmp_path / "old.txt").write_bytes("the/a boat/да".encode("koi8-r"))
    person.choose("tag files")
    dialog = person.dialog(TagFilesDialog)
    dialog.add([tmp_path / "old.txt"])
    for box, value in ((dialog.read_as, "text"), (dialog.encoding, "cp1251")):
        box.setCurrentIndex(box.findData(value))
    person.go_ahead(dialog)
    assert "# text = the/a boat/ДБ\n" in (tmp_path / "tagged" / "old.conllu").read_text("utf-8")


def test_a_closed_dialog_lets_go_of_the_texts_without_a_garbage_collection(tree):
    gc.disable()
    try:
        dialog = export_dialog(tree)
        source = weakref.ref(dialog._sources[0])
        tree.go_ahead(dialog)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        assert source() is None
    finally:
        gc.enable()


def test_the_saved_model_knows_the_last_correction(person, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(tmp_path / "m"), ""))
    person.tap("Right", "o")
    person.choose("save model")
    assert "zorp" in load_model(tmp_path / "m.hmmodel").known_words


def test_there_is_no_model_to_save_before_the_first_tag(launch, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(tmp_path / "m"), ""))
    person = launch(write(tmp_path / "story.txt", RAW))
    person.choose("save model")
    assert "no model yet" in person.messages
    assert not (tmp_path / "m.hmmodel").exists()


def test_an_export_over_the_source_is_not_reported_as_a_change(tree, tmp_path, monkeypatch, launch):
    monkeypatch.setattr("hmmdesk.gui.dialogs.export.confirm", lambda *_: True)
    tree.press("a")
    dialog = export_dialog(tree)
    dialog.target.set_path(tmp_path / "tree.conllu")
    tree.go_ahead(dialog)
    tree.window.close()
    assert launch(tmp_path / "tree.conllu").messages == ""


def test_a_files_name_decides_between_one_file_and_a_folder_and_must_fit(person, tmp_path):
    dialog = export_dialog(person)
    dialog.target.set_path(tmp_path / "final.docx")
    dialog.go.click()
    assert "ends in .docx" in dialog.problem.text()
    dialog.target.set_path(tmp_path / "final.xlsx")
    person.go_ahead(dialog)
    assert (tmp_path / "final.xlsx").read_bytes().startswith(b"PK")
