import pytest

from hmmdesk.errors import FileError
from hmmdesk.gui.exporting.dialog import ExportDialog
from hmmdesk.gui.importing.dialog import ImportDialog
from hmmdesk.project.project import Project
from hmmdesk.project.text_edits.actions import split_word
from tests.corpora import exported, incoming, make_project, write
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


def test_an_edited_elan_text_goes_to_conllu_unless_elan_is_asked_for(tmp_path):
    text = conversation("A: kai/noun nu/verb", "B: po/verb").text()
    with Project(make_project(tmp_path / "p.hmmdesk", incoming(text, "talk.eaf"))) as project:
        assert exported(project).decode() == text
        project.perform(split_word(project.state, 0, "ka i"))
        assert b"\n2\ti\t" in exported(project)
        with pytest.raises(FileError, match="ELAN"):
            exported(project, to="elan")
