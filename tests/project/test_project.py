import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from hmmdesk.errors import FileError
from hmmdesk.progress import Cancelled
from hmmdesk.project import correcting
from hmmdesk.project.exporting import export, values
from hmmdesk.project.project import Project
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.tagset import NO_TAG
from tests import deciding
from tests.corpora import CONLLU, RAW, incoming, make_project, stored


@pytest.fixture
def path(tmp_path):
    return make_project(tmp_path / "ọ̀rọ̀ #1%.hmmdesk", incoming(CONLLU, "a.conllu"))


@pytest.fixture
def project(path):
    with Project(path) as opened:
        yield opened


def tag(project, word, name):
    state = project.state
    project.perform(deciding.set_tag(state, word, name, int(state.tags[word])))


def exported(project):
    state, entry = project.state, project.state.corpus.documents[0]
    part = values.part(state, entry, entry.as_imported())
    return export.render([part], None, None, None).decode()


def contents(state):
    counts = {tag.name: state.count(tag.id) for tag in state.tagset}
    words = state.corpus.spell(range(state.corpus.word_count))
    return words, state.tag_names(state.tags), state.states.tolist(), state.tagset.tags, counts


def rows(path, query):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(query).fetchall()


def test_an_untouched_file_comes_back_byte_for_byte(project):
    assert exported(project) == CONLLU


def test_a_corrected_file_differs_only_in_its_tags(project):
    tag(project, 3, "VERB")
    tag(project, 6, "VERB")
    project.perform(correcting.clear_tag(project.state, 0))
    expected = (
        CONLLU.replace("sink\tNOUN", "sink\tVERB")
        .replace("sink\t_\t_\t_\t0", "sink\tVERB\t_\t_\t0")
        .replace("boat\tNOUN", "boat\t_")
    )
    assert exported(project) == expected


def test_a_decision_records_what_was_shown_and_chosen_how_by_whom_and_when(project, path):
    project.author = "first annotator"
    tag(project, 3, "AUX")
    ids = {tag.name: tag.id for tag in project.state.tagset}
    ((word, shown, chosen, how, author, time),) = rows(
        path,
        "SELECT decision.word, shown, tag, how, author, time"
        " FROM decision JOIN action ON action = id",
    )
    assert (word, shown, chosen) == (3, ids["NOUN"], ids["AUX"])
    assert (how, author, time[-6:]) == ("key", "first annotator", "+00:00")
    assert project.state.states[3] == TagState.CORRECTED


def test_undo_and_redo_survive_a_restart(path):
    with Project(path) as project:
        tag(project, 3, "IDEO")
        tag(project, 6, "AUX")
        project.undo()
    with Project(path) as project:
        assert project.state.redo_label == "Tag “sink” as AUX"
        project.redo()
        assert stored(project.state, 6) == "AUX"
        project.undo()
        project.undo()
        assert exported(project) == CONLLU
        assert "IDEO" not in project.state.tagset.by_name


def test_undoing_a_confirmed_sentence_gives_each_word_its_own_state_back(tmp_path):
    path = make_project(tmp_path / "p.hmmdesk", incoming(CONLLU, "a.conllu", checked=False))
    with Project(path) as project:
        before, noun = contents(project.state), project.state.tagset.by_name["NOUN"].id
        project.perform(deciding.confirm_sentence(project.state, 1, [noun, noun, NO_TAG]))
        assert project.state.states[5:].tolist() == [2, 2, 1]
        project.undo()
        assert contents(project.state) == before


def test_an_import_is_one_step_and_leaves_nothing_once_it_cannot_be_redone(project, path):
    before = contents(project.state)
    project.add_documents([incoming("hush INTJ\nnow ADV\n", "b.txt"), incoming(RAW, "c.txt")])
    after = contents(project.state)
    project.undo()
    assert contents(project.state) == before
    project.redo()
    assert contents(project.state) == after
    project.undo()
    tag(project, 0, "AUX")
    assert project.state.redo_label is None
    assert rows(path, "SELECT name FROM document") == [("a.conllu",)]
    assert rows(path, "SELECT count(*) FROM sentence") == [(2,)]


def test_a_cancelled_import_changes_nothing(project, path):
    def cancel_late(share):
        if share == 1:
            raise Cancelled

    before, state = path.read_bytes(), project.state
    with pytest.raises(Cancelled):
        project.add_documents([incoming("hush INTJ\nnow ADV\n")], cancel_late)
    assert project.state is state
    assert path.read_bytes() == before


def test_documents_of_one_name_are_told_apart(project):
    project.add_documents([incoming(CONLLU, "A.conllu"), incoming(CONLLU, "a.conllu")])
    names = [entry.name for entry in project.state.corpus.documents]
    assert names == ["a.conllu", "A (2).conllu", "a (3).conllu"]


def test_a_project_keeps_to_one_layer(project):
    with pytest.raises(FileError, match=r"XPOS.*UPOS"):
        project.add_documents([incoming(CONLLU, "b.conllu", column="xpos")])


def test_merged_slips_are_stored_and_exported_as_the_tag_that_was_meant(tmp_path):
    slip = replace(incoming("cats NOUN\ndogs noun.\nrun VERB\n"), merges={"noun.": "NOUN"})
    with Project(make_project(tmp_path / "p.hmmdesk", slip)) as project:
        assert list(project.state.tagset.by_name) == ["NOUN", "VERB"]
        assert exported(project) == "cats NOUN\ndogs NOUN\nrun VERB\n"


@pytest.mark.parametrize("name", ["P+D", "$.", "PRP$", ",", "'); DROP TABLE tag;--", "<s>", "𐌰"])
def test_any_text_is_an_ordinary_tag(path, name):
    with Project(path) as project:
        tag(project, 0, name)
    with Project(path) as project:
        assert stored(project.state, 0) == name


def test_a_copy_of_the_open_file_holds_every_action(project, path, tmp_path):
    tag(project, 3, "VERB")
    with Project(shutil.copy(path, tmp_path / "copy.hmmdesk")) as copy:
        assert stored(copy.state, 3) == "VERB"


def test_a_second_writer_is_refused_and_a_reader_is_not(project, path):
    with pytest.raises(FileError, match="open in another window"):
        Project(path)
    with Project(path, writable=False) as reader:
        assert contents(reader.state) == contents(project.state)


def test_a_writer_that_the_lock_missed_cannot_write_over_another(project, path, monkeypatch):
    monkeypatch.setattr("hmmdesk.project.project.lock_project", lambda path: None)
    with Project(path) as other:
        tag(other, 0, "AUX")
    with pytest.raises(FileError, match="replaced or changed the project"):
        tag(project, 1, "NOUN")
    assert stored(project.state, 1) == "AUX"


def foreign_database(path):
    with closing(sqlite3.connect(path)) as db:
        db.executescript("PRAGMA journal_mode=WAL; CREATE TABLE other (x)")


def altered(statement):
    def make(path):
        make_project(path, incoming(CONLLU, "a.conllu"))
        with closing(sqlite3.connect(path)) as db:
            db.executescript(statement)

    return make


def cut_short(path):
    path.write_bytes(make_project(path).read_bytes()[:9000])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: path.touch(), "empty"),
        (lambda path: path.write_text("just words"), "not an hmmdesk project"),
        (foreign_database, "another program's database"),
        (altered("PRAGMA user_version=99"), "newer hmmdesk"),
        (altered("UPDATE sentence SET words = '[\"one'"), "damaged"),
        (altered("UPDATE tagging SET tags = x'00'"), "damaged"),
        (altered("DELETE FROM tag"), "damaged"),
        (cut_short, "damaged"),
    ],
)
def test_a_file_that_is_no_usable_project_is_refused_by_name_and_left_alone(tmp_path, make, cause):
    path = tmp_path / "odd.hmmdesk"
    make(path)
    before = path.read_bytes()
    with pytest.raises(FileError, match=rf"odd\.hmmdesk: .*{cause}"):
        Project(path)
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


def test_another_programs_database_that_takes_the_projects_place_is_not_touched(project, path):
    foreign_database(other := path.with_name("other"))
    path.write_bytes(other.read_bytes())
    with pytest.raises(FileError, match="replaced or changed"):
        tag(project, 0, "AUX")
    assert path.read_bytes() == other.read_bytes()
