"""Every release opens, whole, a project of each format that was ever released.

The files in `versions` are never changed. `python -m tests.project.versions.make` adds those of
a new format.
"""

import json
import shutil
from pathlib import Path

import pytest

from hmmdesk.learning.model.snapshot import fit
from hmmdesk.project import correcting
from hmmdesk.project.database.migrations import format_version
from hmmdesk.project.project import Project
from tests.project.versions.make import described, make

FOLDER = Path(__file__).parent / "versions"


@pytest.fixture(params=range(1, format_version() + 1))
def kept(request, tmp_path):
    """The present format is made afresh, until its release puts it among the files."""
    source = FOLDER / f"{request.param}.hmmdesk"
    if request.param == format_version() and not source.exists():
        make(source := tmp_path / source.name, tmp_path)
    expected = json.loads(source.with_suffix(".json").read_bytes())
    return shutil.copyfile(source, tmp_path / "p.hmmdesk"), expected


def assert_holds(project, expected):
    found = described(project)
    settings = {name: found["settings"][name] for name in expected["settings"]}
    assert found | {"settings": settings} == expected


@pytest.mark.parametrize("writable", [True, False])
def test_it_opens_with_all_that_it_held_and_can_be_learnt_from(kept, writable):
    path, expected = kept
    with Project(path, writable=writable) as project:
        assert_holds(project, expected["as saved"])
        assert fit(project.state).tagger is not None


def test_its_whole_history_can_be_undone_and_redone_and_work_goes_on(kept):
    path, expected = kept
    with Project(path) as project:
        labels = []
        while action := project.undo():
            labels.append(action.label)
            if action.label == expected["history"][1]:
                assert_holds(project, expected["as imported"])
        assert labels[::-1] == expected["history"]
        for _ in labels:
            project.redo()
        assert_holds(project, expected["as saved"])
        assert project.redo().label == expected["undone"]
        project.perform(correcting.toggle_flag(project.state, 0))
