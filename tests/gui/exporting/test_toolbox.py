from hmmdesk.gui.exporting.dialog import ExportDialog
from hmmdesk.gui.importing.dialog import ImportDialog
from tests.corpora import write
from tests.formats.toolbox.texts import sfm

TEXT = sfm("ref 1\ntx nukami\nmb nuka -mi\nps noun sfx\nref 2\ntx a ta sun\nps sfx noun")


def test_a_toolbox_text_is_written_back_and_what_is_left_out_is_named(launch, tmp_path):
    person = launch(write(tmp_path / "story.txt", TEXT))
    dialog = person.dialog(ImportDialog)
    dialog.question.answers[1].click()
    person.go_ahead(dialog)
    for form in ("nuka", "ta"):
        person.go_to(form)
        person.press("s")
    person.choose("export")
    dialog = person.dialog(ExportDialog)
    person.until(lambda: "'ta' as sfx (line 6)" in dialog.losses.text())
    person.go_ahead(dialog)
    assert (tmp_path / "story-tagged.txt").read_text() == TEXT.replace("noun sfx", "sfx  sfx")
