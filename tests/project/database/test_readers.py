"""Reading a project while the window writes to it."""

import pytest

from hmmdesk.errors import FileError
from hmmdesk.project.database import connection
from hmmdesk.project.database.file import ProjectFile
from hmmdesk.project.project import Project
from tests import deciding
from tests.corpora import make_project
from tests.crashes.edits import fingerprint


def test_a_reader_sees_one_revision_though_one_follows_each_of_its_steps(tmp_path, monkeypatch):
    def then_edit(step):
        def stepped(*arguments, **options):
            if not options.get("write"):
                word = len(revisions)
                writer.perform(deciding.set_tag(writer.state, word, f"T{word}", 0))
                revisions[writer.state.revision] = fingerprint(writer.state)
            return step(*arguments, **options)

        return stepped

    path, revisions = make_project(tmp_path / "p.hmmdesk"), {}
    with Project(path) as writer:
        monkeypatch.setattr(connection, "connect", then_edit(connection.connect))
        monkeypatch.setattr(ProjectFile, "transaction", then_edit(ProjectFile.transaction))
        with Project(path, writable=False) as reader:
            (later,) = reader.read(lambda db: db.execute("SELECT revision FROM project").fetchone())
    assert fingerprint(reader.state) == revisions[later]
    assert reader.state.revision == later < writer.state.revision


def test_a_reader_changes_nothing_and_does_not_pretend_to(tmp_path):
    with Project(make_project(tmp_path / "p.hmmdesk"), writable=False) as reader:
        with pytest.raises(FileError, match="read-only"):
            reader.undo()
        assert reader.state.corpus.documents
