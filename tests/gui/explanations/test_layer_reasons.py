"""The reasons, the trellis and the tagset editor follow the cursor's line."""

from hmmdesk.gui.explanations.trellis_panel import TrellisPanel
from hmmdesk.gui.shell import file_choosers
from hmmdesk.project.layers.actions import set_given
from tests.corpora import ANALYSED, find, incoming, make_project, on, with_layers
from tests.gui.model_window.test_views import open_page, perform
from tests.gui.tagset.test_tagset_editor import Editing

RAW = "The zorps fall.\nWe see the zorps.\n"


def open_layered(launch, tmp_path, corrected, analysed=ANALYSED):
    documents = with_layers(incoming(analysed, "a.conllu"), corrected), incoming(RAW)
    person = launch(make_project(tmp_path / "p.hmmdesk", *documents))
    person.rest()
    return person


def why(person, line, form, expected, occurrence=0):
    state, view = person.state, person.workspace.word.why
    person.workspace.editor.go_to(find(state, form, occurrence), line=on(state, line).layer_id)

    def text():
        return view.toPlainText().replace("\u200e", "").replace("\u00a0", " ")

    person.until(lambda: expected in text())
    return text()


def test_features_and_lemmas_have_reasons_and_earlier_decisions_of_their_own(launch, tmp_path):
    person = open_layered(launch, tmp_path, "feats,lemma")
    assert "other forms in -" in why(person, "feats", "zorps", "Why Plur")
    said = why(person, "lemma", "zorps", "Why “zorp”")
    assert "With NOUN, “zorps” is not checked anywhere else." in said
    assert "Words with -s lose it" in said
    person.press(*"zorb", "Return")
    person.rest()
    said = why(person, "lemma", "zorps", "With NOUN, “zorps” has had “zorb” once.", 1)
    assert "zorb The zorps" in said
    person.press("F3")
    assert person.cursor == find(person.state, "zorps")
    assert "Earlier decisions" not in why(person, "upos", "zorps", "Why NOUN, not", 1)


def test_a_tag_is_explained_with_the_other_layers_that_have_a_say(launch, tmp_path):
    person = open_layered(launch, tmp_path, "xpos")
    said = why(person, "xpos", "zorps", "With UPOS weighed in")
    assert "With UPOS “NOUN”, other words are checked as NN " in said
    person.press("Ctrl+L")
    trellis = person.workspace.findChild(TrellisPanel)
    person.until(lambda: "Trellis of XPOS" in trellis.windowTitle())
    assert "also weigh UPOS" in trellis.summary.text()
    tables = open_page(person, "tables")
    assert "tags of XPOS" in tables.legend.text() and "NNS" in tables.map.cells.grid.columns
    perform(person, lambda state: set_given(state, on(state, "xpos").layer_id, True))
    said = why(person, "upos", "the", "With XPOS weighed in, it comes to DET")
    assert "With XPOS “DEx”, other words are checked as DET " in said
    person.until(lambda: "also weigh XPOS" in trellis.summary.text())


def test_a_second_tagset_is_edited_alone_and_keeps_no_value(launch, tmp_path, monkeypatch):
    person = open_layered(launch, tmp_path, "xpos", ANALYSED.replace("\tPUx\t", "\t_\t"))
    first, layer = person.state.layer, on(person.state, "xpos").layer_id
    person.workspace.editor.go_to_line(layer)
    editing = Editing(person)
    dialog = editing.dialog
    assert dialog.windowTitle() == "Tagset of XPOS"
    assert ("–", "no value") in [row.cells[1:3] for row in dialog.list.rows.rows]
    for chooser in ("file_to_write", "file_to_read"):
        monkeypatch.setattr(file_choosers, chooser, lambda *_: tmp_path / "tags.csv")
    editing.click(dialog.save)
    editing.click(dialog.load)
    assert dialog.remark.text() == "The tagset has all of that already."
    editing.rename("NNS", "PL")
    assert person.state.on(layer).settings.former_names == {"NNS": "PL"}
    assert person.state.layer is first
