import sqlite3
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from hmmdesk.errors import FileError
from hmmdesk.progress import unwatched
from hmmdesk.project import correcting
from hmmdesk.project.backups import begin_backup, begin_copy, lost_backup
from hmmdesk.project.database import migrations
from hmmdesk.project.database.backup_rotation import Backup, backups_at, surplus
from hmmdesk.project.database.connection import Damaged
from hmmdesk.project.importing import actions as importing
from hmmdesk.project.importing.candidates import candidates_for, read_candidates
from hmmdesk.project.project import Project
from tests.corpora import RAW, incoming, make_project, write
from tests.crashes.edits import fingerprint


@pytest.fixture
def path(tmp_path):
    return make_project(tmp_path / "p.hmmdesk")


def thinned(times, size):
    kept = []
    for number, time in enumerate(times, 1):
        kept.append(Backup(Path(f"p {number}.hmmdesk"), "p", "", time.isoformat()))
        for old in surplus(kept, lambda _: size):
            kept.remove(old)
    return kept


def test_months_of_backups_thin_out_to_the_latest_and_some_of_every_age():
    times = [datetime(2026, 1, 1) + timedelta(hours=5 * step) for step in range(600)]
    kept = [one.when for one in thinned(times, 1000)]
    assert kept[-6:] == times[-6:]
    assert len(kept) < 20
    assert {time.month for time in kept} == {time.month for time in times}
    assert {time.date() for time in kept} >= {time.date() for time in times[-28:]}


def test_huge_backups_are_few_and_a_clock_set_back_loses_no_new_one():
    times = [datetime(2026, 1, day) for day in range(1, 20)] + [datetime(2001, 1, 1)]
    kept = thinned(times, 10**9)
    assert (len(kept), kept[-1].when.year) == (3, 2001)


def test_backups_rotate_on_the_disk(path):
    with Project(path) as project:
        for word in range(9):
            project.perform(correcting.toggle_flag(project.state, word))
            begin_backup(project)()
    kept = backups_at(path)
    assert [one.revision for one in kept] == [10, 9, 8, 7, 6, 5]
    assert len(list(kept[0].file.parent.iterdir())) == 12


def sit(path, *words):
    with Project(path) as project:
        for word in words:
            project.perform(correcting.toggle_flag(project.state, word))


@pytest.mark.parametrize("elsewhere", [(), (5,), (5, 6), (5, 6, 7, 8)])
def test_a_version_that_branched_off_before_the_last_backup_is_noticed(path, tmp_path, elsewhere):
    other = tmp_path / "other.hmmdesk"
    with Project(path) as project:
        project.perform(correcting.toggle_flag(project.state, 0))
        begin_copy(project, other, history=True)(unwatched)
        project.perform(correcting.toggle_flag(project.state, 1))
        begin_backup(project)()
    sit(other, *elsewhere)
    other.replace(path)
    with Project(path) as project:
        assert lost_backup(project).revision == 3
    assert backups_at(path)[0].reason


def test_another_computers_version_is_backed_up_if_its_file_fails_before_any_edit(path, tmp_path):
    other = tmp_path / "other.hmmdesk"
    with Project(path) as project:
        begin_copy(project, other, history=True)(unwatched)
        for word in range(3):
            project.perform(correcting.toggle_flag(project.state, word))
        begin_backup(project)()
    sit(other, 5, 6)
    other.replace(path)
    with Project(path) as project:
        path.write_bytes(b"")
        begin_backup(project)()
    with Project(backups_at(path)[0].file, writable=False) as rescued:
        assert fingerprint(rescued.state) == fingerprint(project.state)


@pytest.mark.parametrize("history", [True, False])
def test_a_version_that_went_on_from_the_last_backup_is_no_loss(path, tmp_path, history):
    other = tmp_path / "other.hmmdesk"
    with Project(path) as project:
        project.perform(correcting.toggle_flag(project.state, 0))
        begin_backup(project)()
        project.undo()
        assert lost_backup(project) is None
        begin_copy(project, other, history=history)(unwatched)
    sit(other, 1, 2)
    sit(other, 3)
    other.replace(path)
    with Project(path) as project:
        assert lost_backup(project) is None


def test_damage_inside_a_stored_file_is_found_by_the_backup_and_stops_writing(path):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute("UPDATE source SET data = substr(data, 1, 20)")
    with Project(path, check=False) as project:
        with pytest.raises(Damaged):
            begin_backup(project)()
        with pytest.raises(Damaged):
            project.perform(correcting.toggle_flag(project.state, 0))


def test_a_copy_replaces_neither_the_project_nor_one_that_is_open(path, tmp_path):
    with Project(path) as project, Project(make_project(tmp_path / "q.hmmdesk")) as other:
        for target, cause in ((path, "project itself"), (other.path, "open in another")):
            with pytest.raises(FileError, match=cause):
                begin_copy(project, target, history=True)
        with pytest.raises(FileError, match=r"none.*no such file"):
            begin_copy(project, tmp_path / "none" / "c.hmmdesk", history=True)(lambda _: None)


def version(path):
    with closing(sqlite3.connect(path)) as db:
        return migrations.version_of(db)


def add_table(db):
    db.execute("CREATE TABLE later (x)")


def test_an_older_format_is_backed_up_and_then_migrated_but_not_by_a_reader(path, monkeypatch):
    old, before = version(path), path.read_bytes()
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, add_table])
    with Project(path, writable=False) as reader:
        assert reader.read(lambda db: db.execute("SELECT * FROM later").fetchall()) == []
    assert (path.read_bytes(), backups_at(path)) == (before, [])
    with Project(path) as project:
        assert fingerprint(project.state) == fingerprint(reader.state)
    (backup,) = backups_at(path)
    assert (version(path), version(backup.file), bool(backup.reason)) == (old + 1, old, True)


def test_a_migration_that_fails_leaves_the_project_as_it_was(path, monkeypatch):
    before = path.read_bytes()
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, add_table, add_table])
    with pytest.raises(FileError):
        Project(path)
    assert path.read_bytes() == before


def test_more_words_than_the_limit_are_refused_with_the_way_to_tag_them(path, monkeypatch):
    with Project(path) as project:
        monkeypatch.setattr(importing, "MAX_WORDS", project.state.corpus.word_count + 40)
        files = [write(path.with_name(name), RAW) for name in ("a.txt", "b.txt")]
        first, second = read_candidates(project.state, candidates_for(project.state, files))
        assert (first.error, "hmmdesk tag" in str(second.error)) == (None, True)
        with pytest.raises(FileError, match="hmmdesk tag"):
            project.add_documents([incoming(RAW * 2)])


def test_work_that_the_file_has_lost_is_never_rotated_out_of_the_backups(path):
    early = path.read_bytes()
    for words in (20, 9):
        path.write_bytes(early)
        with Project(path) as project:
            for _ in range(words):
                project.perform(correcting.toggle_flag(project.state, 0))
                begin_backup(project)()
    assert max(one.revision for one in backups_at(path)) == 21


def test_a_spoilt_note_beside_one_backup_hides_no_other(path):
    with Project(path) as project:
        for word in range(2):
            project.perform(correcting.toggle_flag(project.state, word))
            begin_backup(project)()
    latest, earlier = backups_at(path)
    latest.file.with_suffix(".json").write_text("0")
    assert backups_at(path) == [earlier]
