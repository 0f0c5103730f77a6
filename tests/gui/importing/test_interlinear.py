import re

from hmmdesk.formats import ContextKind
from hmmdesk.gui.importing.dialog import ImportDialog
from tests.corpora import RAW, TAGGED, write
from tests.formats.flextext.texts import MORPHEMES_TAGGED, STORIES


def test_one_click_reads_every_file_by_the_morphemes_that_have_the_tags(launch, tmp_path):
    texts = {"a.flextext": MORPHEMES_TAGGED, "b.flextext": STORIES}
    person = launch(*(write(tmp_path / name, text) for name, text in texts.items()))
    dialog = person.dialog(ImportDialog)
    assert "Its tags are on morphemes." in dialog.notes.toPlainText()
    assert dialog.preview.words.context(0).text(ContextKind.SPEAKER) == "Ana"
    assert dialog.form.letters.isVisible()
    dialog.form.to_morphemes.click()
    person.until(lambda: dialog.summary.text().startswith("9 morphemes"))
    assert not dialog.form.to_morphemes.isVisible()
    dialog.question.answers[0].click()
    person.go_ahead(dialog)
    assert [len(entry.words) for entry in person.state.corpus.documents] == [9, 9]
    assert person.on_disk().settings.unit == "morphemes"


def test_a_text_that_opens_without_the_dialog_has_its_lines(launch, tmp_path):
    untagged = re.sub(r'<item type="msa".*| analysisStatus="guess"', "", MORPHEMES_TAGGED)
    person = launch(write(tmp_path / "a.flextext", untagged))
    assert [one.name for one in person.state.layers[1:]] == [
        "morphemes",
        "morpheme gloss",
        "gls:en",
    ]


def test_the_dialog_says_which_file_is_not_written_back_and_offers_no_unit(person, tmp_path):
    files = [write(tmp_path / "one.txt", RAW + "Go."), write(tmp_path / "two.txt", TAGGED + "\n")]
    person.window.features.importing.bring_in(files)
    dialog = person.dialog(ImportDialog)
    dialog.files.choose(0)
    assert "Plain text is not written back" in dialog.not_written_back.text()
    dialog.files.choose(1)
    assert not dialog.not_written_back.isVisible()
    assert not dialog.form.unit.isVisible()
