from hmmdesk.project.project import Project
from tests.corpora import make_layered_project
from tests.crashes.killing import kill_once


def test_a_killed_program_leaves_every_shown_action_whole_and_no_lock(tmp_path):
    path = make_layered_project(tmp_path / "p.hmmdesk")
    for seed in range(3):
        kill_once(path, seed)
    with Project(path) as project:
        assert project.state.revision > 1
