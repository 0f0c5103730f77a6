import json
import re
from pathlib import Path

from hmmdesk.project.project import Project
from tests.corpora import write
from tests.formats.flextext.texts import STORIES


def test_import_counts_guesses_apart_and_shows_the_lines(run):
    write(Path("a.flextext"), STORIES)
    said = run("import p.hmmdesk a.flextext").err
    assert "7 words, 1 with checked tags and 1 with guesses, unchecked." in said
    assert "written back" not in said
    with Project(Path("p.hmmdesk"), writable=False) as project:
        assert len(project.state.layers) == 4
    assert run("export p.hmmdesk").out == STORIES


def test_import_says_once_that_a_format_is_not_written_back(run):
    write(Path("more.txt"), "Go home.")
    assert run("import p.hmmdesk raw.txt more.txt").err.count("is not written back") == 1


def test_the_lines_have_titles_for_people(run):
    write(Path("a.flextext"), STORIES)
    run("import p.hmmdesk a.flextext")
    with Project(Path("p.hmmdesk"), writable=False) as project:
        titles = [layer.title for layer in project.state.layers[1:]]
    assert titles == ["Morphemes", "Morph gloss", "Gloss (en)"]


def test_a_saved_model_tags_by_the_unit_that_it_learnt(run):
    write(Path("a.flextext"), STORIES)
    run("train a.flextext --unit morphemes -o m.hmmodel")
    assert run("tag a.flextext --model m.hmmodel --to columns").out.startswith("mi-\tpers")


def test_simulate_takes_punctuation_without_a_tag_as_done_and_a_guess_as_no_gold(run):
    dore = "dore</item>\n"
    tagged = STORIES.replace(dore, f'{dore}<item type="pos" lang="en">n</item>')
    write(Path("guessed.flextext"), tagged)
    assert "every word has a checked tag" in run("simulate guessed.flextext", 1).err
    head, phrase, tail = re.split(r"(?s)(<phrase speaker.*?</phrase>)", tagged)
    phrases = "".join(phrase.replace(">n<", f">n{at}<") for at in range(4))
    write(Path("a.flextext"), head + phrases.replace("guess", "humanApproved") + tail)
    run("import p.hmmdesk a.flextext")
    for gold in (
        "a.flextext",
        "p.hmmdesk",
        "a.flextext --order teach",
        "a.flextext --layers pos,gloss",
    ):
        figures = json.loads(run(f"simulate {gold} --step 1 --json").out)
        assert (figures["words"], figures["accuracy"]) == (12, 100)
