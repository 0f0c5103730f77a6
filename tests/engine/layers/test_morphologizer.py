import random
from dataclasses import replace

import numpy as np
import pytest

from hmmdesk.engine.layers import EarlierLayers, LayerValues, Morphologizer, bundle_key
from tests.engine.layers.inflecting import STEMS, Sample, changed, sentences, without

SAMPLE = Sample.of(sentences(80) + sentences(10, STEMS[1::2], seed=1))
NEW = slice(-60, None)


@pytest.fixture(scope="module")
def learner():
    return Morphologizer.train(SAMPLE.text, SAMPLE.earlier, without(SAMPLE.bundles, NEW))


def test_new_words_get_bundles_from_their_spelling_and_their_neighbours(learner):
    assert learner.best(SAMPLE.earlier).decode()[NEW] == SAMPLE.bundles.decode()[NEW]


def test_scattered_labels_are_enough():
    values = without(SAMPLE.bundles, np.arange(540) % 5 > 0)
    best = Morphologizer.train(SAMPLE.text, SAMPLE.earlier, values).best(SAMPLE.earlier)
    assert np.mean(np.array(best.decode()) == SAMPLE.bundles.decode()) > 0.95


def test_a_changed_tag_brings_its_own_bundles(learner):
    ranked = replace(SAMPLE, tags=changed(SAMPLE.tags, 1, "VERB")).rank(learner, 0)
    assert {bundle for bundle, _ in ranked[1]} <= {"Tense=Past", "Tense=Pres"}


def test_doubt_about_the_tag_lowers_the_bundles_probability(learner):
    doubtful = EarlierLayers(replace(SAMPLE.tags, confidence=np.full(540, 0.5)))
    assert learner.best(SAMPLE.earlier).confidence[2] > 0.9
    assert 0.45 < learner.best(doubtful).confidence[2] <= 0.5


def test_a_word_without_a_tag_gets_what_its_form_has_had(learner):
    best = learner.best(EarlierLayers(without(SAMPLE.tags, [1, 2])))
    assert best.decode()[1:3] == SAMPLE.bundles.decode()[1:3]


def test_one_more_use_of_an_ambiguous_form_does_not_overrule_its_context(learner):
    recounted = learner.recount(SAMPLE.earlier, without(SAMPLE.bundles, slice(-59, None)))
    assert recounted.best(SAMPLE.earlier).decode()[NEW] == SAMPLE.bundles.decode()[NEW]


def suggested(*bundles: str | None) -> list[str]:
    sample = Sample.of([[("word", "X", bundle, None, None)] for bundle in (*bundles, None)])
    learner = Morphologizer.train(sample.text, sample.earlier, sample.bundles)
    return [bundle for bundle, _ in sample.rank(learner, len(bundles))[0]]


def test_the_order_of_the_parts_does_not_make_another_bundle():
    assert suggested("B=1|A=2", "A=2|B=1", "A=2|B=1", "C=3", "C=3") == ["B=1|A=2", "C=3"]


def test_a_saved_bundle_is_not_doubled_by_a_file_that_spells_it_in_another_order():
    first, second = (
        Sample.of([[("word", "X", bundle, None, None)]]) for bundle in ("A=2|B=1", "B=1|A=2")
    )
    state = Morphologizer.train(first.text, first.earlier, first.bundles).state()
    learner = Morphologizer.load(state, second.text).recount(second.earlier, second.bundles)
    assert [bundle for bundle, _ in second.rank(learner, 0)[0]] == ["A=2|B=1"]


def test_a_word_agrees_with_its_neighbours_checked_bundle():
    def phrase(stem: str, gender: str, known: bool = True):
        bundle = f"Gender={gender}"
        return [
            ("le", "DET", bundle if known else None, None, None),
            (stem, "N", bundle, None, None),
        ]

    # Each noun is new to the article's own regression, and only the noun is given a bundle.
    taught = [phrase(stem + "xx", "FM"[at * at % 7 % 2]) for at, stem in enumerate(STEMS[:40])]
    asked = [
        phrase(stem + "xx", "FM"[at * at % 7 % 2], False) for at, stem in enumerate(STEMS[40:60])
    ]
    sample = Sample.of(taught + asked)
    best = Morphologizer.train(sample.text, sample.earlier, sample.bundles).best(sample.earlier)
    assert best.decode()[80::2] == sample.bundles.decode()[81::2]


def test_no_value_is_learnt_and_undecided_is_not():
    assert suggested("", "", "A=1", None, None, None) == ["", "A=1"]


@pytest.mark.parametrize("bundle", ["sg|nom", "Z=1|sg", "Z=1|A=", "Z=1|Z=0", "Z=1||A=1", "N-s "])
def test_a_bundle_that_does_not_parse_is_kept_as_it_is_spelt(bundle):
    assert bundle_key(bundle) == bundle
    assert suggested(bundle, bundle, "nom|sg") == [bundle, "nom|sg"]


def test_many_bundles_in_another_convention_are_told_apart_by_their_endings():
    endings = [first + second for first in "bcdfg" for second in "aeiou"]
    words = [(stem + end, "X", end.upper(), None, None) for stem in STEMS[:9] for end in endings]
    sample = Sample.of([[word] for word in words])
    values = without(sample.bundles, slice(-25, None))
    best = Morphologizer.train(sample.text, sample.earlier, values).best(sample.earlier)
    assert best.decode() == sample.bundles.decode()


def test_a_given_column_tells_bundles_apart_and_may_be_missing():
    chance = random.Random(0)
    tenses = [chance.choice(("Past", "Pres", "Pres")) for _ in range(120)]
    sample = Sample.of([[("put", "VERB", f"Tense={tense}", None, None)] for tense in tenses])
    earlier = EarlierLayers(sample.tags, given={"xpos": LayerValues.encode(tenses)})
    learner = Morphologizer.train(sample.text, earlier, without(sample.bundles, NEW))
    assert learner.best(earlier).decode() == sample.bundles.decode()
    alone = learner.best(sample.earlier)
    assert alone.decode()[-1] == "Tense=Pres" and 0.5 < alone.confidence[-1] < 0.8


def test_a_given_column_of_noise_changes_nothing(learner):
    noise = LayerValues.encode([str(each) for each in random.Random(0).choices(range(30), k=540)])
    earlier = EarlierLayers(SAMPLE.tags, given={"noise": noise})
    best = Morphologizer.train(SAMPLE.text, earlier, without(SAMPLE.bundles, NEW)).best(earlier)
    assert (best.confidence == learner.best(SAMPLE.earlier).confidence).all()


def test_a_long_ending_of_one_form_outweighs_a_common_beginning():
    words = [(f"ne{stem}a", "X", "A=1", None, None) for stem in STEMS[:60]]
    words += [("mulpovina", "X", "A=2", None, None), ("nebartovina", "X", None, None, None)]
    sample = Sample.of([[word] for word in words])
    learner = Morphologizer.train(sample.text, sample.earlier, sample.bundles)
    assert learner.best(sample.earlier).decode()[-1] == "A=2"
