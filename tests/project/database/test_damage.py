"""A damaged project never gives a wrong text or wrong tags, and what can be rescued is."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from hmmdesk.errors import FileError
from hmmdesk.progress import unwatched
from hmmdesk.project.annotators.merging import merge_copy
from hmmdesk.project.backups import begin_backup, begin_copy
from hmmdesk.project.database.backup_rotation import backups_at
from hmmdesk.project.database.connection import Damaged
from hmmdesk.project.project import Project
from hmmdesk.project.text_edits import actions as text_edits
from tests import deciding
from tests.corpora import TAGGED, exported, make_project

SECTOR = 512


@pytest.fixture
def path(tmp_path):
    return make_project(tmp_path / "p.hmmdesk")


def spoil(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(statement)


def work_in(project):
    state = project.state
    return state.corpus.spell(range(len(state.tags))), state.tag_names(state.tags)


def rescue(path):
    with Project(path, check=False) as project:
        copy = path.with_name("rescued.hmmdesk")
        return copy, " ".join(begin_copy(project, copy, history=True)(unwatched))


def test_a_wiped_sector_anywhere_is_noticed_or_harms_no_word_or_tag(path, tmp_path):
    with Project(path) as project:
        work, export = work_in(project), exported(project)
    data, spoilt, noticed = path.read_bytes(), tmp_path / "spoilt.hmmdesk", 0
    for start in range(0, len(data), SECTOR):
        if any(data[start : start + SECTOR]):
            spoilt.write_bytes(data[:start] + bytes(SECTOR) + data[start + SECTOR :])
            try:
                with Project(spoilt, writable=False) as project:
                    assert (work_in(project), exported(project)) == (work, export), start
            except FileError:
                noticed += 1
    assert noticed


def test_a_project_that_has_lost_a_sentence_does_not_open(path):
    spoil(path, "DELETE FROM sentence WHERE id = 2")
    with pytest.raises(Damaged):
        Project(path, check=False)


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM tagging",
        "UPDATE tagging SET tags = substr(tags, 2)",
        "UPDATE tagging SET states = zeroblob(length(states))",
    ],
)
def test_lost_tags_are_counted_and_the_rest_merges_into_a_backup(path, statement):
    backup = shutil.copy(path, path.with_name("backup.hmmdesk"))
    with Project(path) as project:
        last = project.state.corpus.word_count - 1
        project.perform(deciding.set_tag(project.state, last, "X", 0))
        work, lost = work_in(project), project.state.corpus.words_of(1)
    spoil(path, f"{statement} WHERE sentence = 2")
    with pytest.raises(Damaged, match=f"{len(lost)} of its tags"):
        Project(path, writable=False)
    copy, losses = rescue(path)
    assert f"lacks {len(lost)} tags" in losses
    with Project(copy) as project:
        tags = [None if at in lost else tag for at, tag in enumerate(work[1])]
        assert work_in(project) == (work[0], tags)
    with Project(backup) as project:
        merge_copy(project, copy)
        assert work_in(project) == work


def test_a_project_with_lost_tags_does_not_become_the_latest_backup(path):
    spoil(path, "DELETE FROM tagging WHERE sentence = 2")
    with Project(path, check=False) as project:
        begin_backup(project)()
    assert backups_at(path) == []


def test_words_and_tags_are_rescued_from_a_damaged_source_and_merge_into_a_backup(path):
    backup = shutil.copy(path, path.with_name("backup.hmmdesk"))
    with Project(path) as project:
        project.perform(text_edits.split_sentence(project.state, len(project.state.tags) - 2))
        project.perform(deciding.set_tag(project.state, len(project.state.tags) - 1, "X", 0))
        work, table = work_in(project), exported(project, to="tsv")
    spoil(path, "UPDATE source SET data = substr(data, 1, 20)")
    with pytest.raises(Damaged, match="copy of"):
        Project(path)
    copy, losses = rescue(path)
    assert "only the words and tags" in losses
    with Project(copy) as project:
        assert (work_in(project), exported(project, to="tsv")) == (work, table)
        assert b'"tokens"' in exported(project)
    with Project(backup) as project:
        merge_copy(project, copy)
        assert (work_in(project), exported(project).decode()) == (work, TAGGED)


def test_a_schema_that_is_not_even_text_is_damage(path):
    path.write_bytes(path.read_bytes().replace(b"CREATE TABLE mark", b"CREATE TABL\xff mark"))
    with pytest.raises(Damaged):
        Project(path)
