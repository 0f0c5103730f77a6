"""`import --layers` and `export` of a project with several layers."""

import json
from pathlib import Path

import pytest

from hmmdesk.formats import LayerKind, read_file, read_layer
from hmmdesk.project import correcting
from hmmdesk.project.layers.actions import add_layer
from hmmdesk.project.layers.importing import columns_on_offer
from hmmdesk.project.project import Project
from hmmdesk.project.state.layers import LayerEntry, Role
from hmmdesk.project.text_edits import actions as text_edits
from tests.corpora import ANALYSED, assert_same, find, on, stored, write

BANK = (
    "# sent_id = 1\n"
    "# text = Dogs chase cats.\n"
    "1\tDogs\tdog\tNOUN\tNNS\tNumber=Plur|Case=Nom\t_\t_\t_\tGloss=canine\n"
    "2\tchase\tchase\tVERB\tVBP\tTense=Pres\t_\t_\t_\tGloss=run.after\n"
    "3\tcats\tcat\tNOUN\tNNS\tCase=Nom|Number=Plur\t_\t_\t_\tSpaceAfter=No\n"
    "4\t.\t.\tPUNCT\t.\t_\t_\t_\t_\t_\n"
    "\n"
    "# sent_id = 2\n"
    "# text = Yes.\n"
    "1\tYes\tyes\tINTJ\tUH\t_\t_\t_\t_\tSpaceAfter=No\n"
    "2\t.\t.\tPUNCT\t.\t_\t_\t_\t_\t_\n"
    "\n"
)
TABLE = "word\tPOS\tLemme\tgls\nMice\tNOUN\tmouse\trodent\nsleep\tVERB\tsleep\trest\n"
SLASHED = "Owls/NOUN/owl hunt/VERB/hunt voles/NOUN/vole ./PUNCT/.\n" * 3


@pytest.fixture(autouse=True)
def files(run):
    for name, text in (("bank.conllu", BANK), ("table.tsv", TABLE), ("slashed.txt", SLASHED)):
        write(Path(name), text)


def decide(form, **values):
    with Project(Path("p.hmmdesk")) as project:
        state = project.state
        ids = {layer.name.removeprefix("misc:"): layer.id for layer in state.layers}
        by_id = {ids[name]: value for name, value in values.items()}
        project.perform(correcting.set_values(state, find(state, form), by_id, {}))
        assert_same(project)


def opened():
    with Project(Path("p.hmmdesk"), writable=False) as project:
        return project.state


def uses():
    return [(one.name, one.entry.role, one.entry.given) for one in opened().layers[1:]]


def test_an_untouched_project_comes_back_and_then_only_the_changed_cells_differ(run):
    run("import p.hmmdesk bank.conllu --layers upos,xpos,feats,lemma,misc:Gloss")
    ran = run("export p.hmmdesk")
    assert ran.out == BANK
    assert "Features: 4 checked, 0 unchecked, 0 suggested, 2 missing." in ran.err
    decide("chase", upos="_", xpos="_", feats="", lemma="chas", Gloss="hunt")
    changed = "chas\t_\t_\t_\t_\t_\t_\tGloss=hunt"
    old = "chase\tVERB\tVBP\tTense=Pres\t_\t_\t_\tGloss=run.after"
    assert run("export p.hmmdesk").out == BANK.replace(old, changed)


def test_text_edits_are_written_as_they_are_with_one_layer(run):
    written = []
    for name, layers in (("one", "upos"), ("all", "upos,xpos,feats,lemma,misc:Gloss")):
        run(f"import {name}.hmmdesk bank.conllu --layers {layers}")
        with Project(Path(f"{name}.hmmdesk")) as project:
            project.perform(text_edits.split_word(project.state, 0, "Dog s"))
            project.perform(text_edits.join_sentences(project.state, 0))
        written.append(run(f"export {name}.hmmdesk").out)
    assert written[0] == written[1] != BANK


def test_a_merged_word_is_written_with_the_values_that_the_project_shows(run):
    run("import p.hmmdesk bank.conllu --layers upos,xpos,feats,lemma")
    with Project(Path("p.hmmdesk")) as project:
        project.perform(text_edits.merge_words(project.state, 0, "Dogschase"))
        state = project.state
    run("export p.hmmdesk -o out.conllu")
    for layer in state.layers[1:]:
        found = [value or "_" for value in read_layer(read_file("out.conllu"), layer.name)]
        assert found[0] == (stored(state.on(layer.id), 0) or "_")
    assert (
        Path("out.conllu")
        .read_text()
        .endswith(BANK[BANK.index("\tcats\tcat") :].replace("4\t.", "3\t."))
    )


def test_export_chooses_layers_and_names_those_that_there_are(run):
    run("import p.hmmdesk bank.conllu --layers upos,feats,lemma --given misc:Gloss")
    decide("chase", feats="Tense=Past", lemma="chas")
    assert run("export p.hmmdesk --layers upos,lemma").out == BANK.replace("chase\tV", "chas\tV")
    first = run("export p.hmmdesk --layers upos,gloss --to jsonl").out.splitlines()[0]
    assert json.loads(first)["layers"] == {"misc:Gloss": ["canine", "run.after", "", ""]}
    assert "upos,feats,lemma,misc:Gloss" in run("export p.hmmdesk --layers upos,xpos", 1).err


def test_a_given_column_is_shown_until_a_later_import_corrects_it(run):
    run("import p.hmmdesk bank.conllu --given xpos,misc:Gloss")
    assert uses() == [("xpos", Role.SHOWN, True), ("misc:Gloss", Role.SHOWN, True)]
    assert "layers" not in run("export p.hmmdesk --to jsonl").out
    run("import p.hmmdesk table.tsv raw.txt --layers POS,Lemme,gls")
    assert uses()[:2] == [("Lemme", Role.CORRECTED, False), ("misc:Gloss", Role.CORRECTED, True)]
    assert len(uses()) == 3
    assert stored(on(opened(), "Lemme"), 0) == "dog"


def test_a_new_conllu_file_keeps_a_shown_gloss_whatever_its_column_was_called(run):
    write(Path("table.tsv"), TABLE.replace("gls", "Bedeutung"))
    run("import p.hmmdesk table.tsv --given Bedeutung")
    assert "\tmouse\tNOUN\t_\t_\t_\t_\t_\tGloss=rodent" in run("export p.hmmdesk --to conllu").out


def test_a_new_table_keeps_a_shown_gloss(run):
    run("import p.hmmdesk table.tsv --given gls")
    done = run("export p.hmmdesk --to csv")
    assert "rodent" in done.out
    assert "gls" in done.err, "it is named among the layers that are written"


def test_each_document_gets_a_numbered_layer_in_its_own_column(run):
    run("import p.hmmdesk slashed.txt --layers 2,3=lemma")
    run("import p.hmmdesk table.tsv bank.conllu raw.txt")
    for form in ("Owls", "Mice", "Dogs", "zorp"):
        decide(form, **{"3": "new"})
    run("export p.hmmdesk -o out/")
    assert Path("out/slashed.txt").read_text() == SLASHED.replace("/owl", "/new", 1)
    assert Path("out/table.tsv").read_text() == TABLE.replace("mouse", "new")
    assert Path("out/bank.conllu").read_text() == BANK.replace("\tdog\t", "\tnew\t")
    assert "\tzorp\tnew\t" in Path("out/raw.conllu").read_text()
    for suffix in ("conllu", "csv", "jsonl"):
        run(f"export p.hmmdesk -o all.{suffix}")
        assert read_layer(read_file(f"all.{suffix}"), "lemma").count("new") == 4


@pytest.mark.parametrize("to", ["conllu", "columns", "xlsx", "jsonl", "vertical", "csv"])
def test_plain_text_gains_empty_layers_without_a_warning_and_exports_them(run, to):
    assert "warning" not in run("import p.hmmdesk raw.txt --layers upos,feats,lemma").err
    decide("zorp", tag="NOUN", feats="Number=Sing", lemma="zorp")
    run(f"export p.hmmdesk --to {to} -o out/")
    (path,) = Path("out").iterdir()
    assert read_layer(read_file(path), "feats")[1] == "Number=Sing"


def test_suggestions_fill_every_corrected_layer_and_are_counted_for_each(run):
    write(Path("done.conllu"), ANALYSED)
    run("import p.hmmdesk done.conllu raw.txt --layers upos,feats,lemma")
    ran = run("export p.hmmdesk --document raw.txt --with-suggestions")
    assert "\tstands\tstand\tVERB\t_\tNumber=Sing|Person=3\t" in ran.out
    assert "Lemma: 0 checked, 0 unchecked, 30 suggested, 0 missing." in ran.err


def test_a_missing_column_is_a_warning_and_the_tags_column_is_no_later_layer(run):
    assert "column of its words or tags" in run("import p.hmmdesk bank.conllu --given upos", 1).err
    assert "one column" in run("import p.hmmdesk bank.conllu --layers upos,lemma,3", 1).err
    assert not Path("p.hmmdesk").exists()
    assert "no column 'feats'" in run("import p.hmmdesk table.tsv --layers POS,feats").err
    assert run("export p.hmmdesk").out == TABLE


def test_a_value_that_the_format_cannot_hold_is_refused_by_name(run):
    run("import p.hmmdesk bank.conllu --layers upos,misc:Gloss")
    decide("Dogs", Gloss="a|b")
    assert "'a|b'" in run("export p.hmmdesk -o bank.conllu", 1).err
    assert Path("bank.conllu").read_text() == BANK


def test_the_columns_on_offer_are_those_with_values_that_are_no_layers(run):
    run("import p.hmmdesk bank.conllu --layers upos,feats")
    with Project(Path("p.hmmdesk")) as project:
        offers = dict(columns_on_offer(project.state))
        assert [entry.name for entry in offers] == ["lemma", "xpos", "misc:Gloss"]
        assert offers[LayerEntry("misc:Gloss", LayerKind.GLOSS)] == "canine, run.after"
        project.perform(add_layer(project.state, LayerEntry("gloss", LayerKind.GLOSS)))
        assert len(columns_on_offer(project.state)) == 2
