import shutil

import pytest

from hmmdesk.gui.annotators.agreement_dialog import AgreementDialog
from hmmdesk.project.project import Project
from tests.corpora import make_layered_project
from tests.project.annotators.test_layers import add, give


@pytest.fixture
def copies(tmp_path):
    path = make_layered_project(tmp_path / "a.hmmdesk", "lemma")
    with Project(path) as ours, Project(shutil.copy(path, tmp_path / "b.hmmdesk")) as theirs:
        theirs.author = "second"
        give(ours, "zorp", upos="NOUN", lemma="zorp")
        add(theirs, "gloss")
        give(theirs, "zorp", upos="NOUN", lemma="zor", gloss="thing")
        give(theirs, "blick", upos="VERB", lemma="blick")
    return path, theirs.path


def test_the_message_of_a_merge_covers_all_layers(launch, copies):
    person = launch(copies[0])
    person.window.features.annotators.merge(copies[1])
    person.wait()
    assert "3 decisions, 1 layer came over. Left to settle: 1 difference." in person.messages


def test_agreement_is_shown_for_the_chosen_layer(launch, copies):
    person = launch(copies[0])
    person.window.features.annotators.compare(copies[1])
    dialog = person.dialog(AgreementDialog)
    assert dialog.layer.isVisible() and dialog.figures.text().startswith("100.0%")
    dialog.layer.setCurrentText("Lemma")
    assert dialog.figures.text().startswith("0.0%")
    assert [row.cells for row in dialog.confusions.rows.rows] == [("zorp", "zor", "1")]
    dialog.confusions.activated.emit(dialog.confusions.currentIndex())
    person.wait()
    assert person.window.features.concordance.panel.model.lines.value(0).name == "zorp"


def test_with_one_layer_there_is_none_to_choose(launch, path):
    hers = shutil.copy(path, path.with_name("hers.hmmdesk"))
    person = launch(path)
    person.window.features.annotators.compare(hers)
    assert not person.dialog(AgreementDialog).layer.isVisible()
