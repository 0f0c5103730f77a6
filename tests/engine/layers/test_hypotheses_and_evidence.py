"""What the window asks about one word, and how it is kept to a correction."""

from dataclasses import replace

import numpy as np
import pytest

from hmmdesk.engine.layers import (
    EarlierLayers,
    EndingCount,
    Glosser,
    LayerValues,
    Lemmatizer,
    Morphologizer,
    RewriteCount,
    ValueUses,
)
from tests.engine.layers.inflecting import Sample, changed, noun, sentences, verb, without
from tests.engine.layers.test_learner import LAYERS, SAMPLE, gold, trained

every_kind = pytest.mark.parametrize("kind", LAYERS)


def sentence_of(sample: Sample, word: int) -> EarlierLayers:
    after = sample.text.starts.searchsorted(word, "right")
    return sample.earlier.take(np.arange(*sample.text.starts[after - 1 : after + 1]))


@every_kind
@pytest.mark.parametrize("place", [0, 3, 5])
def test_each_hypothesis_is_ranked_as_if_the_word_had_it(kind, place):
    near = sentence_of(SAMPLE, 6)
    rows = [("NOUN", "Case=Acc|Number=Sing", "ta"), ("DET", "", "ta"), ("NEW", None, None)]
    hypotheses = EarlierLayers(*map(LayerValues.encode, zip(*rows, strict=True)))
    ranked = trained(kind).rank_hypotheses(6 + place, near, hypotheses, 3)
    for row, found in zip(rows, ranked, strict=True):
        layers = zip((near.tags, near.bundles, near.lemmas), row, strict=True)
        supposed = EarlierLayers(*(changed(layer, place, value) for layer, value in layers))
        expected = trained(kind).rank(supposed, [1], 3)[place]
        assert dict(found) == pytest.approx(dict(expected), abs=1e-5)


@every_kind
def test_a_word_or_a_sentence_that_does_not_fit_is_refused(kind):
    with pytest.raises(IndexError):
        trained(kind).explain(-1, sentence_of(SAMPLE, 0), "")
    with pytest.raises(ValueError, match="one value for each word"):
        trained(kind).rank_hypotheses(0, SAMPLE.earlier, sentence_of(SAMPLE, 0))


def corrected(values: LayerValues, word: int, value: str) -> LayerValues:
    values = changed(values, word, value)
    return replace(values, corrected=np.arange(len(values.codes)) == word)


@every_kind
def test_a_corrected_value_is_suggested_against_all_that_was_learnt(kind):
    taught = Sample.of(sentences(10) + [[noun("xyl", "ai")]] * 30)
    sample = Sample.of([[noun("xyl", "ai")]] * 3 + [[("xylai", "VERB", None, None, None)]])
    learner = kind.train(taught.text, taught.earlier, gold(kind, taught)).for_text(sample.text)
    usual = gold(kind, sample).decode()[0]
    values = corrected(without(gold(kind, sample), slice(None)), 0, "Odd=Yes")

    def suggested(values):
        return learner.recount(sample.earlier, values).best(sample.earlier).decode()

    assert suggested(replace(values, corrected=None))[2] == usual
    assert suggested(values)[2] == "Odd=Yes" != suggested(values)[3]
    heard = learner.recount(sample.earlier, values)
    assert [value for value, _ in sample.rank(heard, 2)[0][:2]] == ["Odd=Yes", usual]
    evidence = heard.explain(2, sentence_of(sample, 2), "Odd=Yes")
    assert evidence.corrected
    assert evidence.of_form == (ValueUses(usual, 0, 0, 30), ValueUses("Odd=Yes", 1, 0))
    several = replace(changed(values, 1, usual), corrected=values.corrected)
    assert suggested(several)[2] == usual


@every_kind
def test_the_evidence_counts_the_forms_other_uses_with_this_tag(kind):
    sample = Sample.of([[noun("xyl", "ai")]] * 6 + [[("xylai", "VERB", "A=B", "b", "c")]])
    values = replace(changed(gold(kind, sample), 0, "Odd=Yes"), checked=np.arange(7) < 3)
    learner, usual = kind.train(sample.text, sample.earlier, values), values.decode()[1]
    evidence = learner.explain(5, sentence_of(sample, 5), usual)
    assert evidence.of_form == (ValueUses(usual, 2, 2), ValueUses("Odd=Yes", 1, 0))
    assert not evidence.corrected


def explain_last(kind, made):
    sample = Sample.of([[word] for word in made])
    learner = kind.train(sample.text, sample.earlier, without(gold(kind, sample), -1))
    last = len(made) - 1
    evidence = learner.explain(last, sentence_of(sample, last), gold(kind, sample).decode()[-1])
    assert not evidence.of_form
    return evidence


def test_a_new_forms_bundle_is_explained_by_its_ending():
    made = [noun(stem, "um") for stem in ("bart", "dond", "kelp")]
    made += [("album", *noun("album", "a")[1:]), noun("xyz", "um")]
    assert explain_last(Morphologizer, made).ending == EndingCount("um", 3, 4)


def test_a_new_forms_lemma_is_explained_by_its_rewrites_and_its_other_forms():
    made = [verb("bart", True), verb("dond", True), verb("kelp", False)]
    made += [("kelpon", "VERB", "", None, None), verb("kelp", True)]
    evidence = explain_last(Lemmatizer, made)
    assert evidence.rewrites == (
        RewriteCount(False, "ze", "", 2),
        RewriteCount(True, "it", "on", 3),
    )
    assert (evidence.other_forms, evidence.as_word) == (("kelpit",), 1)


def test_a_new_forms_gloss_is_explained_by_its_lemma():
    made = [noun("bart", "a"), noun("bart", "um"), noun("dond", "a"), noun("bart", "ai")]
    assert explain_last(Glosser, made).of_lemma == (ValueUses("BART", 2, 0),)
