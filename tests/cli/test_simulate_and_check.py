import json
from pathlib import Path

import pytest

from hmmdesk.project.history.actions import put_marks
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.project import Project
from hmmdesk.project.state.marks import Mark
from tests.corpora import find, incoming, make_project, with_layers, write
from tests.engine.languages import sentences
from tests.learning.treebank import conllu

RIGHT = "la/DET zivo/NOUN zivas/VERB un/DET kimo/NOUN ./PUNCT"


@pytest.fixture
def slipped(run):
    lines = [RIGHT, RIGHT.replace("kimo/NOUN", "kimo/ADP"), RIGHT, *sentences(60)]
    write(Path("old.txt"), "\n".join([*lines, RIGHT.replace("zivo/NOUN", "zivo/ADJ")]))


def test_simulate_gives_the_figure_of_each_order(run):
    text = json.loads(run("simulate tagged.txt --words 400 --decisions 200 --json").out)
    assert (text["order"], text["decisions"], text["step"]) == ("text", 200, 100)
    assert 500 <= text["corrections_per_1000"] < 800
    line = "simulate tagged.txt --order teach --words 400 --decisions 60 --step 30"
    accuracy = json.loads(run(f"{line} --json").out)["accuracy"]
    assert 60 < accuracy < 100
    assert run(line).out.startswith(f"{accuracy:.2f}% of 40")


def test_a_project_simulates_as_its_file_does(run):
    run("import p.hmmdesk tagged.txt raw.txt")
    line = "--words 300 --decisions 150"
    assert run(f"simulate p.hmmdesk {line}").out == run(f"simulate tagged.txt {line}").out


def test_simulate_says_what_it_could_not_use(run):
    ran = run("simulate tree.conllu --words 50 --json")
    assert "left out 1 sentence in which a word has no gold tag" in ran.err
    assert "only 5 words to use, not 50" in ran.err
    assert json.loads(ran.out)["decisions"] == 5


def test_simulate_refuses_gold_that_it_cannot_use(run):
    assert "no checked tags" in run("simulate raw.txt", 1).err
    write(Path("gaps.jsonl"), '{"tokens": ["a", "b"], "tags": ["X", null]}\n')
    assert "every word has a checked tag" in run("simulate gaps.jsonl", 1).err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate tagged.txt --words 10 --decisions 11", "cannot be more than --words"),
        ("simulate tagged.txt --step 0", "at least 1"),
        ("simulate tagged.txt --words many", "whole number"),
        ("check tagged.txt --limit -1", "at least 1"),
    ],
)
def test_nonsense_numbers_are_wrong_usage(run, line, cause):
    assert cause in run(line, 2).err


def test_check_lists_slips_counted_from_one(run, slipped):
    rows = json.loads(run("check old.txt --json").out)
    slip = {"sentence": 2, "token": 5, "word": "kimo", "tag": "ADP", "suggested": "NOUN"}
    assert slip in rows[:2]
    assert json.loads(run("check old.txt --json --limit 1").out) == rows[:1]
    out = run("check old.txt").out
    assert "Sentence 2, word 5: kimo is ADP, likely NOUN\n  la zivo zivas un [kimo] .\n" in out
    assert "Elsewhere in “un kimo .”, it is NOUN 3 times and never ADP." in out


def test_check_leaves_out_what_was_dismissed_in_a_project(run, slipped):
    run("import p.hmmdesk old.txt")
    with Project(Path("p.hmmdesk")) as project:
        word_id = int(project.state.corpus.word_ids[find(project.state, "kimo", 1)])
        mark = put_marks(project.state, Mark.DISMISSED, {word_id: ""})
        project.perform(Action("Keep", How.KEY, (mark,)))
    words = [row["word"] for row in json.loads(run("check p.hmmdesk --json").out)]
    assert "zivo" in words
    assert "kimo" not in words


def test_check_needs_tags_and_never_replaces_its_file(run):
    assert "no tags to check" in run("check raw.txt", 1).err
    assert "would replace" in run("check tagged.txt -o tagged.txt", 1).err


@pytest.fixture
def treebank(run):
    write(Path("t.conllu"), conllu({3: {"lemma": "painted"}, 11: {"feats": "Number=Sing"}}))


def test_check_lists_the_slips_of_all_layers_of_a_file_or_a_project(run, treebank):
    rows = json.loads(run("check t.conllu --layers upos,feats,lemma --json").out)
    found = {(row["layer"], row["word"], row["tag"], row["suggested"]) for row in rows}
    assert found == {("lemma", "painted", "painted", "paint"), ("feats", ".", "Number=Sing", "")}
    make_project(Path("p.hmmdesk"), with_layers(incoming(Path("t.conllu").read_text(), "t.conllu")))
    assert json.loads(run("check p.hmmdesk --json").out) == rows
    heading = "Sentence 1, word 4: painted has lemma painted, likely paint\n"
    for name in ("t.conllu", "p.hmmdesk"):
        ran = run(f"check {name} --column lemma")
        assert ran.out.startswith(heading)
        assert "Found 1 likely slip." in ran.err
    assert "It has: upos, feats, lemma." in run("check p.hmmdesk --layers upos,xpos", 1).err


def test_check_takes_a_given_column_as_evidence_and_lists_nothing_in_it(run):
    changes = {2: {"form": "gilded", "xpos": "JJ"}, 7: {"xpos": "VBD"}}
    write(Path("t.conllu"), conllu(changes))
    assert json.loads(run("check t.conllu --json").out) == []
    rows = json.loads(run("check t.conllu --given xpos --json").out)
    assert [(row["word"], row["suggested"]) for row in rows] == [("gilded", "ADJ")]


def test_simulate_counts_the_keys_of_a_file_and_a_project_alike(run, treebank):
    line = "--layers upos,lemma --words 30 --step 6 --json"
    figures = json.loads(run(f"simulate t.conllu {line}").out)
    assert figures.keys() >= {"corrections_per_1000", "accuracy", "baseline_keys_per_1000"}
    assert figures["keys_per_1000"] > figures["corrections_per_1000"]
    make_project(Path("p.hmmdesk"), with_layers(incoming(Path("t.conllu").read_text(), "t.conllu")))
    assert json.loads(run(f"simulate p.hmmdesk {line}").out) == figures
    assert "reading in order" in run(f"simulate t.conllu {line} --order teach", 2).err
    assert "predicted and given" in run(f"simulate t.conllu {line} --given lemma", 2).err
