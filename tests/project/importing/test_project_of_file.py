from dataclasses import replace

import pytest

from hmmdesk.errors import FileError
from hmmdesk.project.importing.project_of_file import ProjectMatch, find_project
from hmmdesk.project.project import Project
from tests.corpora import RAW, incoming, make_project, write


@pytest.fixture
def text(tmp_path):
    path = write(tmp_path / "field" / "story.txt", RAW)
    make_project(path.with_suffix(".hmmdesk"), replace(incoming(RAW, path.name), path=path))
    return path


def test_the_project_is_found_whichever_file_comes_first(text, tmp_path):
    other = write(text.with_name("other.txt"), RAW)
    assert find_project([other, text], tmp_path) == ProjectMatch(
        text.with_suffix(".hmmdesk"), True, (other,)
    )


def test_the_project_is_found_after_the_folder_has_moved(text, tmp_path):
    moved = text.parent.rename(tmp_path / "moved") / text.name
    assert find_project([moved], tmp_path) == ProjectMatch(moved.with_suffix(".hmmdesk"), True, ())


def test_another_file_of_the_same_stem_gets_a_project_of_its_own(text, tmp_path):
    namesake = write(text.with_suffix(".md"), RAW)
    expected = ProjectMatch(text.with_name("story (2).hmmdesk"), False, (namesake,))
    assert find_project([namesake], tmp_path) == expected


def test_a_read_only_folder_sends_the_project_elsewhere(tmp_path, monkeypatch):
    path = write(tmp_path / "disc" / "story.txt", RAW)
    monkeypatch.setattr("os.access", lambda *_: False)
    assert find_project([path], tmp_path / "own").project == tmp_path / "own" / "story.hmmdesk"


def test_a_damaged_project_is_not_passed_over_in_silence(text, tmp_path):
    text.with_suffix(".hmmdesk").write_bytes(b"\0" * 200)
    with pytest.raises(FileError, match=r"story\.hmmdesk"):
        find_project([text], tmp_path)


def test_a_file_finds_a_project_that_is_named_after_another(tmp_path):
    near, far = write(tmp_path / "near.txt", RAW), write(tmp_path / "far" / "far.txt", RAW)
    parts = [replace(incoming(RAW, path.name), path=path) for path in (near, far)]
    project = make_project(tmp_path / "corpus.hmmdesk", *parts)
    write(tmp_path / "broken.hmmdesk", "no project")
    assert find_project([near], tmp_path / "own") == ProjectMatch(project, True, ())
    assert find_project([far], tmp_path / "own", recent=[project]) == ProjectMatch(
        project, True, ()
    )


def test_a_project_whose_import_was_undone_is_used_again(text, tmp_path):
    with Project(text.with_suffix(".hmmdesk")) as project:
        project.undo()
    assert find_project([text], tmp_path) == ProjectMatch(project.path, True, (text,))


def test_a_folders_project_is_named_after_it(tmp_path):
    story = write(tmp_path / "field 2.0" / "story.txt", RAW)
    write(story.with_suffix(".pfsx"), "<preferences/>")
    expected = ProjectMatch(story.with_name("field 2.0.hmmdesk"), False, (story,))
    assert find_project([story.parent], tmp_path) == expected
