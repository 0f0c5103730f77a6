from hmmdesk.gui.exporting.dialog import ExportDialog
from hmmdesk.gui.importing.dialog import ImportDialog
from tests.corpora import write
from tests.formats.elan.files import conversation


def test_a_correction_goes_back_into_the_elan_file(launch, tmp_path):
    text = conversation("A: kai/noun nu/verb", "B: po/verb").text()
    person = launch(write(tmp_path / "talk.eaf", text))
    dialog = person.dialog(ImportDialog)
    dialog.question.answers[0].click()
    person.go_ahead(dialog)
    person.go_to("kai")
    person.press("v")
    person.choose("export")
    person.go_ahead(person.dialog(ExportDialog))
    assert (tmp_path / "talk-tagged.eaf").read_text() == text.replace(">noun<", ">verb<")
