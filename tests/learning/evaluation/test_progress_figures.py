import random
import re

import numpy as np
import pytest

from hmmdesk.engine import TABLE_KINDS, table
from hmmdesk.errors import HmmdeskError
from hmmdesk.learning.evaluation.gold_accuracy import cross_validate
from hmmdesk.learning.evaluation.learning_curve import learning_curve
from hmmdesk.learning.evaluation.progress_figures import measure_progress
from hmmdesk.learning.explanations.tables import heat_tables
from hmmdesk.learning.model.snapshot import fit, labels_of, text_of
from hmmdesk.project.history.decisions import Reviews
from hmmdesk.project.state.layers import TagState
from tests.engine.languages import sentences
from tests.learning import languages

NO_REVIEWS = Reviews(np.zeros(0, np.int32), np.zeros(0, np.int32))


def having(state, checked, unchecked=False, tags=None):
    """The state with only these words' tags."""
    tags = np.where(checked | unchecked, state.tags if tags is None else tags, 0).astype(np.int32)
    states = np.where(checked, TagState.CHECKED, TagState.UNCHECKED) * (tags > 0)
    return state.with_layer(tags=tags, states=states.astype(np.uint8), tag_counts=np.bincount(tags))


def first(state, count):
    return np.arange(len(state.tags)) < state.corpus.starts[count]


def test_no_held_out_tag_reaches_the_model_that_is_tested_on_it(project):
    state = project.state
    noise = np.random.default_rng(0).integers(1, 5, len(state.tags))
    snapshot = fit(having(state, state.checked, tags=noise))
    accuracy = measure_progress(snapshot, NO_REVIEWS).accuracy
    assert accuracy.model < 0.33 and accuracy.looked_up < 0.3
    assert learning_curve(snapshot).points[-1].model < 0.35


def scattered(state):
    return state.checked & (np.arange(len(state.tags)) % 5 == 0)


def test_picked_words_give_confusions_but_no_accuracy_estimate_or_curve(project):
    state = project.state
    snapshot = fit(having(state, scattered(state), state.checked))
    found = measure_progress(snapshot, NO_REVIEWS)
    assert found.confusions.sum() == scattered(state).sum()
    assert (found.accuracy, found.suggested_errors, found.unchecked_errors) == (None, None, None)
    assert found.unchecked == (state.checked & ~scattered(state)).sum()
    with pytest.raises(HmmdeskError, match="in a row"):
        learning_curve(snapshot)


def test_picked_words_teach_every_fold_and_only_what_was_read_through_is_scored():
    picked = [f"w{at}/{'AB'[at % 2]} y{at}" for at in range(30)]
    lines = [f"w{at}/{'AB'[at % 2]} ./C" for at in range(30)]
    state = languages.project([*picked, *lines, *(f"odd{at}/{'AB'[at % 2]} z" for at in range(40))])
    found = measure_progress(fit(state), NO_REVIEWS)
    assert found.accuracy.words == found.confusions.sum() == 60
    assert (found.accuracy.model, found.accuracy.unseen_words) == (1, 0)
    assert learning_curve(fit(state)).held_out == 12


def test_sentences_confirmed_here_and_there_are_no_fair_sample_even_with_a_run_among_them():
    state = languages.project(sentences(100))
    numbers = np.repeat(np.arange(100), np.diff(state.corpus.starts))
    assert measure_progress(fit(having(state, numbers < 10)), NO_REVIEWS).accuracy
    picked = (numbers < 10) | (numbers % 2 == 1)
    assert measure_progress(fit(having(state, picked)), NO_REVIEWS).accuracy is None


def test_a_text_that_is_there_twice_is_not_tested_on_its_own_copy():
    chance = random.Random(0)
    once = [re.sub(r"/\w+", lambda _: "/" + chance.choice("AB"), one) for one in sentences(61)]
    twice = [*once, *(line[0].upper() + line[1:] for line in once)]
    snapshot, words = fit(languages.project(twice)), len(" ".join(once).split())
    accuracy, curve = measure_progress(snapshot, NO_REVIEWS).accuracy, learning_curve(snapshot)
    assert accuracy.words == curve.held_out + curve.points[-1].words == words
    assert accuracy.model < 0.58 and curve.points[-1].model < 0.62
    evaluated = cross_validate(languages.training_data(twice), 5).overall
    assert evaluated.words == 2 * words and evaluated.percent < 58


def test_copies_of_one_sentence_are_too_few_for_folds():
    with pytest.raises(HmmdeskError, match=r"too few tagged sentences \(1\)"):
        cross_validate(languages.training_data(sentences(1) * 9), 5)


def test_the_errors_expected_in_suggestions_are_near_those_that_are_there(project):
    state = project.state
    snapshot = fit(having(state, first(state, 20)))
    found = measure_progress(snapshot, NO_REVIEWS)
    wrong = snapshot.tag_ids[snapshot.tagger.best(snapshot.labels)[0]] != state.tags
    assert found.suggested == (~first(state, 20)).sum()
    assert 0.6 < found.suggested_errors / wrong[state.checked].sum() < 1.7


@pytest.mark.parametrize("every", [8, 10**6])
def test_errors_in_unchecked_tags_go_by_those_that_she_found(project, every):
    state = project.state
    spoilt = state.checked & (np.arange(len(state.tags)) % every == 7)
    old, read = np.where(spoilt, state.tags % 5 + 1, state.tags), first(state, 30)
    snapshot = fit(having(state, read, state.checked, np.where(read, state.tags, old)))
    found = measure_progress(snapshot, Reviews(state.corpus.word_ids[read], old[read]))
    assert found.disputed > 10
    assert found.unchecked_errors == pytest.approx((spoilt & ~read).sum(), rel=0.3, abs=3)


def test_too_few_tags_are_refused_with_advice(project):
    snapshot = fit(having(project.state, first(project.state, 3)))
    for measure in (learning_curve, lambda snapshot: measure_progress(snapshot, NO_REVIEWS)):
        with pytest.raises(HmmdeskError, match="Confirm a few more"):
            measure(snapshot)


def test_the_curve_rises_and_stays_above_looking_up(project):
    curve = learning_curve(fit(project.state))
    start, end = curve.points[0], curve.points[-1]
    assert end.words + curve.held_out == project.state.checked_count()
    assert end.model > start.model + 0.15 and end.model > end.looked_up > start.looked_up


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
