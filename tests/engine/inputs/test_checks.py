from dataclasses import replace

import numpy as np
import pytest

from hmmdesk.engine import HMM, Labels, Settings, baum_welch, discover_classes, refine, table, train
from tests.engine.languages import TEXTBOOK, parse

TEXT, LABELS = parse(TEXTBOOK)
COUNTED = HMM.count(TEXT, LABELS)


@pytest.mark.parametrize(
    "call",
    [
        train,
        refine,
        HMM.count,
        lambda text, labels: table(text, labels, "emission"),
        lambda text, labels: baum_welch(COUNTED, text, labels),
    ],
)
@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        (Labels.encode(["noun"]), "one label for each word"),
        (replace(LABELS, checked=LABELS.checked[:1]), "one label for each word"),
        (replace(LABELS, tags=LABELS.tags + 1), "an index into the tagset"),
        (replace(LABELS, tags=LABELS.tags - 2), "an index into the tagset"),
        (replace(LABELS, tagset=(*LABELS.tagset, "noun")), "distinct strings"),
        (replace(LABELS, tagset=tuple(range(5))), "distinct strings"),
    ],
)
def test_labels_that_do_not_fit_are_refused(call, labels, cause):
    with pytest.raises(ValueError, match=cause):
        call(TEXT, labels)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: COUNTED.viterbi("They cut"), "a list of words"),
        (lambda: HMM.from_word_list(TEXT, {"cut": "noun"}), "a tuple for 'cut'"),
        (lambda: train(TEXT, LABELS, Settings(word_list={"cut": "noun"})), "a tuple for 'cut'"),
        (lambda: train(TEXT, LABELS, Settings(classes={"noun": "cut"})), "a tuple for 'noun'"),
        (lambda: HMM.random(TEXT, ["A", "A"]), "distinct strings"),
        (lambda: HMM.count(TEXT, LABELS, -1), "`smoothing` cannot be negative"),
        (lambda: baum_welch(COUNTED, TEXT, iterations=-1), "`iterations` cannot be negative"),
        (lambda: refine(TEXT, LABELS, iterations=-1), "`iterations` cannot be negative"),
        (lambda: discover_classes(TEXT, 2, iterations=-1), "`iterations` cannot be negative"),
        (lambda: train(TEXT, LABELS, Settings(refine=-1)), "`refine` cannot be negative"),
        (lambda: train(TEXT, LABELS).model().with_notes({"year": 1999}), "must be strings"),
    ],
)
def test_an_argument_that_would_give_a_wrong_result_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("sentence", [-2, -1, 3])
def test_a_sentence_outside_the_text_is_refused(sentence):
    with pytest.raises(IndexError, match="must be in the text"):
        train(TEXT, LABELS).posteriors(LABELS, [0, sentence])


def test_a_sentence_may_be_an_array_of_words():
    words = ["They", "cut", "the", "cut"]
    assert COUNTED.viterbi(np.array(words)) == COUNTED.viterbi(words)
