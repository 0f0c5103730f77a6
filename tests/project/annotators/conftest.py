import shutil

import pytest

from hmmdesk.project.project import Project
from tests.corpora import CONLLU, RAW, incoming, make_project


@pytest.fixture
def copies(tmp_path):
    path = make_project(tmp_path / "a.hmmdesk", incoming(CONLLU, "h.conllu"), incoming(RAW))
    with Project(path) as ours, Project(shutil.copy(path, tmp_path / "b.hmmdesk")) as theirs:
        ours.author, theirs.author = "first", "second"
        yield ours, theirs
