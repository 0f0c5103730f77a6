from dataclasses import replace

import numpy as np
import pytest

from hmmdesk.engine import TABLE_KINDS, table
from hmmdesk.errors import HmmdeskError
from hmmdesk.learning.curve import learning_curve
from hmmdesk.learning.lesson import fit, labels_of, text_of
from hmmdesk.learning.survey import share_by_sentence, survey
from hmmdesk.learning.tables import heat_tables
from hmmdesk.project.decisions import Reviews
from hmmdesk.project.state import TagState

NO_REVIEWS = Reviews(np.zeros(0, np.int32), np.zeros(0, np.int32))


def having(state, checked, unchecked=False, tags=None):
    """The state with only these words' tags."""
    tags = np.where(checked | unchecked, state.tags if tags is None else tags, 0).astype(np.int32)
    states = np.where(checked, TagState.CHECKED, TagState.UNCHECKED) * (tags > 0)
    return replace(state, tags=tags, states=states.astype(np.uint8), tag_counts=np.bincount(tags))


def first(state, sentences):
    return np.arange(len(state.tags)) < state.corpus.starts[sentences]


def test_no_held_out_tag_reaches_the_model_that_is_tested_on_it(project):
    state = project.state
    noise = np.random.default_rng(0).integers(1, 5, len(state.tags))
    lesson = fit(having(state, state.checked, tags=noise))
    accuracy = survey(lesson, NO_REVIEWS).accuracy
    assert accuracy.model.low < 0.28 and accuracy.looked_up < 0.3
    assert learning_curve(lesson).points[-1].model.share < 0.35


def test_only_checked_words_are_scored_and_scattered_ones_are_no_fair_sample(project):
    state = project.state
    scattered = state.checked & (np.arange(len(state.tags)) % 5 == 0)
    found = survey(fit(having(state, scattered, state.checked)), NO_REVIEWS)
    assert found.accuracy.words == found.confusions.sum() == scattered.sum()
    assert found.confusions.trace() / scattered.sum() == pytest.approx(found.accuracy.model.share)
    assert not found.accuracy.is_fair
    assert (found.unchecked, found.unchecked_errors) == ((state.checked & ~scattered).sum(), None)


def test_the_errors_expected_in_suggestions_are_near_those_that_are_there(project):
    state = project.state
    lesson = fit(having(state, first(state, 20)))
    found = survey(lesson, NO_REVIEWS)
    wrong = lesson.tag_ids[lesson.tagger.best(lesson.labels)[0]] != state.tags
    assert found.accuracy.is_fair and found.suggested == (~first(state, 20)).sum()
    assert 0.6 < found.suggested_errors / wrong[state.checked].sum() < 1.7


@pytest.mark.parametrize("every", [8, 10**6])
def test_errors_in_unchecked_tags_go_by_those_that_she_found(project, every):
    state = project.state
    spoilt = state.checked & (np.arange(len(state.tags)) % every == 7)
    old, read = np.where(spoilt, state.tags % 5 + 1, state.tags), first(state, 30)
    lesson = fit(having(state, read, state.checked, np.where(read, state.tags, old)))
    found = survey(lesson, Reviews(state.corpus.word_ids[read], old[read]))
    assert found.disputed > 10
    assert found.unchecked_errors == pytest.approx((spoilt & ~read).sum(), rel=0.3, abs=3)


def test_the_interval_is_wilsons_and_widens_when_errors_come_together():
    starts, scored = np.arange(0, 101, 10), np.ones(100, np.bool_)
    spread = share_by_sentence(starts, scored, np.arange(100) % 10 < 8)
    assert (spread.low, spread.share, spread.high) == pytest.approx((0.7112, 0.8, 0.8666), abs=1e-4)
    assert share_by_sentence(starts, scored, np.arange(100) < 80).low < 0.5


def test_too_few_tags_are_refused_with_advice(project):
    lesson = fit(having(project.state, first(project.state, 3)))
    for measure in (learning_curve, lambda lesson: survey(lesson, NO_REVIEWS)):
        with pytest.raises(HmmdeskError, match="Confirm a few more"):
            measure(lesson)


def test_the_curve_rises_and_stays_above_looking_up(project):
    curve = learning_curve(fit(project.state))
    start, end = curve.points[0], curve.points[-1]
    assert end.words + curve.held_out == project.state.checked_count()
    assert end.model.low > start.model.high and end.model.share > end.looked_up > start.looked_up


@pytest.mark.parametrize("kind", TABLE_KINDS)
def test_a_heat_map_has_the_figures_of_the_command(project, kind):
    text, labels = text_of(project.state), labels_of(project.state)
    shown, cells = heat_tables(text, labels)[kind], set()
    for row in shown.rows.matching(""):
        for column in shown.columns.matching(""):
            if count := shown.count(row, column):
                names = shown.rows.names[row], shown.columns.names[column]
                share = count / shown.total(row, column)
                cells.add((*(names[::-1] if shown.column_given else names), count, share))
    assert cells == set(table(text, labels, kind))
