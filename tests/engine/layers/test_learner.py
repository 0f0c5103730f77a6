"""What holds for the learner of every layer."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from hmmdesk.engine import ModelError
from hmmdesk.engine.layers import (
    EarlierLayers,
    Glosser,
    LayerValues,
    LearnerState,
    Lemmatizer,
    Morphologizer,
    stored_values,
)
from hmmdesk.engine.layers import learner as learner_module
from hmmdesk.engine.layers import lemmatizer as lemmatizer_module
from tests.engine.layers.inflecting import Sample, changed, noun, sentences, without

LAYERS = {Morphologizer: "bundles", Lemmatizer: "lemmas", Glosser: "glosses"}
SAMPLE = Sample.of(sentences(40) + [[noun("xyl", "ai")]] * 3)
LAST = len(SAMPLE.text.lengths) - 1

pytestmark = pytest.mark.parametrize("kind", LAYERS)


def gold(kind, sample=SAMPLE) -> LayerValues:
    return getattr(sample, LAYERS[kind])


def stored(kind) -> LayerValues:
    return without(gold(kind), slice(-3, None))


@cache
def trained(kind):
    return kind.train(SAMPLE.text, SAMPLE.earlier, stored(kind))


def same(first: LayerValues, second: LayerValues) -> bool:
    return first.decode() == second.decode() and (first.confidence == second.confidence).all()


def test_rank_orders_probabilities_and_begins_with_what_best_gives(kind, monkeypatch):
    monkeypatch.setattr(learner_module, "BATCH", 50)
    best = trained(kind).best(SAMPLE.earlier)
    ranked = trained(kind).rank(SAMPLE.earlier, range(LAST + 1), 3)
    assert [row[0][0] if row else None for row in ranked] == best.decode()
    assert [row[0][1] if row else 0 for row in ranked] == pytest.approx(best.confidence, abs=1e-5)
    for row in ranked:
        chances = [chance for _, chance in row]
        assert len(row) <= 3 and sum(chances) <= 1.0001 and chances == sorted(chances)[::-1]


def test_a_text_without_sentence_breaks_is_scored_in_pieces(kind, monkeypatch):
    monkeypatch.setattr(learner_module, "BATCH", 30)
    monkeypatch.setattr(lemmatizer_module, "BATCH", 30)
    sample, shares = Sample.of([[noun("bart", "a")] * 200]), []
    learner = kind.train(sample.text, sample.earlier, gold(kind, sample))
    assert learner.best(sample.earlier, poll=shares.append).decode() == gold(kind, sample).decode()
    assert len(shares) > 3


def test_one_correction_reaches_the_forms_other_uses_and_leaves_the_old_learner_alone(kind):
    before = SAMPLE.rank(trained(kind), LAST)
    values = changed(stored(kind), -3, "Odd=Yes")
    assert SAMPLE.rank(trained(kind).recount(SAMPLE.earlier, values), LAST)[0][0][0] == "Odd=Yes"
    assert SAMPLE.rank(trained(kind), LAST) == before


def test_a_correction_outlasts_training_anew(kind):
    learner = kind.train(SAMPLE.text, SAMPLE.earlier, changed(stored(kind), -3, "Odd=Yes"))
    assert SAMPLE.rank(learner, LAST)[0][0][0] == "Odd=Yes"


def test_undoing_a_correction_gives_back_the_old_suggestions(kind):
    learner = trained(kind).recount(SAMPLE.earlier, changed(stored(kind), -3, "Odd=Yes"))
    undone = learner.recount(SAMPLE.earlier, stored(kind))
    assert same(undone.best(SAMPLE.earlier), trained(kind).best(SAMPLE.earlier))


def test_one_correction_outvotes_a_mistake_that_the_file_repeats(kind):
    sample = Sample.of(sentences(10) + [[noun("xyl", "ai")]] * 30)
    values = replace(gold(kind, sample), checked=None)
    learner = kind.train(sample.text, sample.earlier, values)
    assert sample.rank(learner, 20)[0][0][0] == values.decode()[-1]
    values = changed(values, -1, "Odd=Yes")
    values = replace(values, checked=np.arange(90) == 89)
    assert sample.rank(learner.recount(sample.earlier, values), 20)[0][0][0] == "Odd=Yes"
    assert sample.rank(kind.train(sample.text, sample.earlier, values), 20)[0][0][0] == "Odd=Yes"


def test_an_unchecked_value_counts_for_other_words_but_not_for_its_own(kind):
    values = replace(changed(stored(kind), -1, "Odd=Yes"), checked=stored(kind).checked)
    learner = trained(kind).recount(SAMPLE.earlier, values)
    assert "Odd=Yes" in dict(SAMPLE.rank(learner, LAST - 1)[0])
    assert "Odd=Yes" not in dict(SAMPLE.rank(learner, LAST)[0])


def test_best_keeps_checked_values(kind):
    best = trained(kind).best(SAMPLE.earlier, changed(stored(kind), 0, "Odd=Yes"))
    assert (best.decode()[0], best.confidence[0]) == ("Odd=Yes", 1)
    assert best.checked[0] and not best.checked[-1]


def test_it_starts_from_nothing_and_learns_the_first_value_by_recounting(kind):
    nothing = without(gold(kind), slice(None))
    learner = kind.load(kind.train(SAMPLE.text, SAMPLE.earlier, nothing).state(), SAMPLE.text)
    assert SAMPLE.rank(learner, LAST)[0] in ([], [("xylai", pytest.approx(0.5))])
    learner = learner.recount(SAMPLE.earlier, changed(nothing, -3, "Odd=Yes"))
    assert SAMPLE.rank(learner, LAST)[0][0][0] == "Odd=Yes"


def test_empty_texts_sentences_and_words_do_no_harm(kind):
    for made in ([], [[]], [[], [("", "X", "", "", "")], [("\ud800İ", "X", "a", "İ", "b")], []]):
        sample = Sample.of(made)
        learner = kind.train(sample.text, sample.earlier, gold(kind, sample))
        assert learner.best(sample.earlier).decode() == gold(kind, sample).decode()
        assert learner.rank(sample.earlier.take(np.arange(0)), []) == []


def test_it_works_where_the_earlier_layers_are_missing(kind):
    earlier = EarlierLayers(without(SAMPLE.tags, slice(None)))
    learner = kind.train(SAMPLE.text, earlier, changed(stored(kind), -3, "Odd=Yes"))
    assert learner.best(earlier).decode()[-1] == "Odd=Yes"


def test_the_same_input_gives_the_same_learner_in_any_order_of_the_inventory(kind):
    values = stored(kind)
    last = len(values.inventory) - 1
    codes = np.where(values.codes < 0, -1, last - values.codes)
    values = LayerValues(values.inventory[::-1], codes, values.checked)
    again = kind.train(SAMPLE.text, SAMPLE.earlier, values).best(SAMPLE.earlier)
    assert again.decode() == trained(kind).best(SAMPLE.earlier).decode()
    assert again.confidence == pytest.approx(
        trained(kind).best(SAMPLE.earlier).confidence, abs=1e-4
    )


def test_a_saved_learner_suggests_the_same_with_its_corrections(kind):
    learner = trained(kind).recount(SAMPLE.earlier, changed(stored(kind), -3, "Odd=Yes"))
    loaded = kind.load(learner.state(), SAMPLE.text)
    assert loaded.best(SAMPLE.earlier).decode() == learner.best(SAMPLE.earlier).decode()
    assert SAMPLE.rank(loaded, LAST) == SAMPLE.rank(learner, LAST)


def test_a_saved_learner_serves_another_text(kind):
    other = Sample.of(sentences(40)[::-4])
    assert kind.load(trained(kind).state(), other.text).best(other.earlier).decode() == (
        gold(kind, other).decode()
    )


def test_a_damaged_state_is_refused(kind):
    sample = Sample.of(sentences(2))
    state = kind.train(sample.text, sample.earlier, gold(kind, sample)).state()
    damaged = [LearnerState(), LearnerState({**state.strings, "kind": ["Tagger"]}, state.arrays)]
    for name, strings in state.strings.items():
        for other in (None, [1] * len(strings), [*strings, strings[0]]):
            damaged.append(LearnerState({**state.strings, name: other}, state.arrays))
    for name, array in state.arrays.items():
        others = [None, array[None], np.append(array, np.zeros(1, array.dtype)), array.astype("S")]
        if array.dtype.kind == "f" and len(array):
            others.append(array * np.nan)
        if name.endswith("hashes") and not len(array):
            del others[2]
        damaged += [LearnerState(state.strings, {**state.arrays, name: other}) for other in others]
    for each in damaged:
        with pytest.raises(ModelError, match="damaged"):
            kind.load(each, sample.text)


def test_polls_report_progress_and_can_cancel(kind):
    shares = []
    kind.train(SAMPLE.text, SAMPLE.earlier, stored(kind), poll=shares.append)
    assert shares[0] >= 0 and shares[-1] <= 1 and (np.diff(shares) > -1e-9).all()

    def cancel(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        trained(kind).best(SAMPLE.earlier, poll=cancel)


def test_arguments_that_do_not_fit_are_refused(kind):
    with pytest.raises(ValueError, match="one value for each word"):
        trained(kind).rank(SAMPLE.earlier, [0])
    with pytest.raises(ValueError, match="index into the inventory"):
        trained(kind).recount(SAMPLE.earlier, replace(stored(kind), inventory=["one"]))
    with pytest.raises(IndexError):
        trained(kind).rank(SAMPLE.earlier, [-1])


@pytest.mark.parametrize("recent", [5, 1000])
def test_recounting_change_by_change_ends_where_counting_afresh_does(kind, recent, monkeypatch):
    for module in ("counts", "learner"):
        monkeypatch.setattr(f"hmmdesk.engine.layers.{module}.RECENT", recent)
    chance, size = np.random.default_rng(0), len(SAMPLE.text.words)
    blank = kind.train(SAMPLE.text, SAMPLE.earlier, without(gold(kind), slice(None)))
    learner, layers = blank, [SAMPLE.tags, SAMPLE.bundles, SAMPLE.lemmas, gold(kind)]
    checked = chance.random(size) < 0.5
    for step in range(24):
        word, at = chance.integers(size), step % 4
        layers[at] = changed(layers[at], word, chance.choice([None, "Odd=Yes", "Other=Yes"]))
        checked = checked ^ (np.arange(size) == chance.integers(size))
        earlier, values = EarlierLayers(*layers[:3]), replace(layers[3], checked=checked)
        learner = learner.recount(earlier, values)
    afresh, sentences = blank.recount(earlier, values), range(LAST + 1)
    state, expected = learner.state(), afresh.state()
    assert state.strings["counts"] == expected.strings["counts"]
    assert state.arrays["counts"] == pytest.approx(expected.arrays["counts"])
    ranked = (each.rank(earlier, sentences, 99) for each in (learner, afresh))
    for found, wanted in zip(*ranked, strict=True):
        assert dict(found) == pytest.approx(dict(wanted))


def test_a_correction_counts_only_its_own_form_again(kind, monkeypatch):
    learner, sizes = trained(kind), []
    weigh = stored_values.weigh
    monkeypatch.setattr(
        stored_values, "weigh", lambda folds, *rest: sizes.append(len(folds)) or weigh(folds, *rest)
    )
    learner.recount(SAMPLE.earlier, changed(stored(kind), -3, "Odd=Yes"))
    assert sizes == [3]
