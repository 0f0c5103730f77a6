import pytest

from hmmdesk.project.project import Project
from tests.corpora import make_project


@pytest.fixture
def project(tmp_path):
    with Project(make_project(tmp_path / "p.hmmdesk")) as opened:
        yield opened
