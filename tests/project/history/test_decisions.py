import pytest

from hmmdesk.project.history import actions
from hmmdesk.project.history.decisions import Kept, last_decision, recently_kept, reviews
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.project import Project
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.tagset import NO_TAG
from tests.corpora import TAGGED, incoming, make_project

ONE, OTHER = 1, 2


@pytest.fixture
def project(tmp_path):
    with Project(make_project(tmp_path / "p.hmmdesk", incoming(TAGGED, checked=False))) as opened:
        yield opened


def decide(project, words, shown, tag, how=How.KEY):
    change = actions.decisions(project.state, words, shown, tag, TagState.CHECKED)
    project.perform(Action("Decide", how, (change,)))
    return kept(project)


def kept(project):
    return project.read(lambda db: recently_kept(db, project.author))


def test_only_her_own_standing_decisions_on_a_shown_tag_count(project):
    assert decide(project, [0, 1, 2], ONE, ONE, How.SENTENCE) == Kept(3, 3)
    assert decide(project, [3], ONE, OTHER) == Kept(3, 4)
    project.undo()
    assert kept(project) == Kept(3, 3)
    assert decide(project, [4], NO_TAG, ONE) == Kept(3, 3)
    for word, how in enumerate(set(How) - {How.KEY, How.SENTENCE}, 5):
        assert decide(project, [word], ONE, ONE, how) == Kept(3, 3)


def test_a_suggestion_that_was_accepted_and_then_corrected_was_not_kept(project):
    decide(project, [0], ONE, ONE)
    assert decide(project, [0], ONE, OTHER) == Kept(0, 1)


def test_only_the_latest_count_and_no_batch(project):
    decide(project, range(100), ONE, OTHER, How.SENTENCE)
    assert decide(project, range(100, 280), ONE, ONE, How.SENTENCE) == Kept(180, 200)
    assert decide(project, range(300, 550), ONE, OTHER, How.BATCH) == Kept(180, 200)


def test_what_the_sender_of_a_copy_kept_is_not_hers(project):
    decide(project, [0, 1], ONE, ONE)
    project.author = "second annotator"
    assert decide(project, [2], ONE, OTHER) == Kept(0, 1)


def test_the_last_decision_names_its_author(project):
    word_id = int(project.state.corpus.word_ids[0])
    assert project.read(lambda db: last_decision(db, word_id)) is None
    for author, how in (("first", How.KEY), ("second", How.KEY), ("merger", How.SETTING)):
        project.author = author
        decide(project, [0], ONE, OTHER, how)
    found = project.read(lambda db: last_decision(db, word_id))
    assert (found.author, found.shown) == ("second", ONE)


def test_reviews_are_the_unchecked_tags_that_were_read_one_by_one(project):
    before = project.state
    decide(project, [1], ONE, OTHER)
    decide(project, [1], OTHER, ONE)
    decide(project, [2, 3], ONE, OTHER, How.BATCH)
    found = project.read(reviews)
    assert found.word_ids.tolist() == [before.corpus.word_ids[1]]
    assert found.old_tags.tolist() == [before.tags[1]]
