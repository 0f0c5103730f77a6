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
