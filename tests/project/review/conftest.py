import shutil
from contextlib import ExitStack

import pytest

from hmmdesk.project.project import Project
from tests.corpora import CONLLU, RAW, incoming, make_project, with_layers


@pytest.fixture
def people(tmp_path):
    """The copies of Ann, Ben and Cy."""
    harbour = with_layers(incoming(CONLLU, "h.conllu"), "feats,lemma")
    path = make_project(tmp_path / "common.hmmdesk", harbour, incoming(RAW))
    with ExitStack() as stack:
        projects = []
        for name in ("Ann", "Ben", "Cy"):
            projects.append(stack.enter_context(Project(shutil.copy(path, path.with_stem(name)))))
            projects[-1].author = name
        yield projects
