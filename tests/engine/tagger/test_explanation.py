from dataclasses import astuple, replace
from itertools import pairwise, product

import numpy as np
import pytest

from hmmdesk.engine import HMM, Labels, Settings, Text, train
from hmmdesk.engine.tagger.explanation import Feature, strongest_clue, tagger_trellis, weigh
from hmmdesk.engine.tagger.tagger import tagger_state_of
from hmmdesk.engine.textbook.tables import Counts
from hmmdesk.engine.textbook.trellis import textbook_trellis
from hmmdesk.formats import ReadOptions, read_bytes
from tests.corpora import TAGGED
from tests.engine.enumeration import paths


def encode(*lines):
    pairs = [token.partition("/") for line in lines for token in line.split()]
    text = Text.encode([word for word, _, _ in pairs], [len(line.split()) for line in lines])
    return text, Labels.encode([tag or None for _, _, tag in pairs])


@pytest.fixture(scope="module")
def mixed():
    """The sample, with checked, corrected, unchecked and missing tags side by side."""
    document = read_bytes(TAGGED.encode(), "tagged.txt", ReadOptions())
    labels = Labels.encode(document.tags)
    lots = np.random.default_rng(1).random(len(labels.tags))
    tags = np.where(lots < 0.2, -1, labels.tags).astype(np.int16)
    # A new word that was corrected to a verb, and then stands where only nouns do.
    words = [*document.words, *"We zorp . The zorp is old .".split()]
    verb = labels.tagset.index("VERB")
    tags = np.append(tags, [-1, verb, *[-1] * 6]).astype(np.int16)
    corrected = np.arange(len(words)) == len(lots) + 1
    checked = np.append(lots > 0.4, [False] * 8) | corrected
    return Text.encode(words, [*document.lengths, 3, 5]), Labels(
        labels.tagset, tags, checked, corrected
    )


@pytest.mark.parametrize("plain", [False, True])
def test_the_parts_add_up_to_the_taggers_log_odds(mixed, plain):
    text, labels = mixed
    tagger = train(text, labels, Settings(plain=plain))
    _, rows = tagger.suggest(labels, range(len(text.lengths)))
    parts = []
    for word, row in list(enumerate(rows))[-150:]:
        first, rival = np.argsort(-row)[:2]
        parts.append(astuple(weigh(tagger, labels, word, first, rival)))
        assert sum(parts[-1]) == pytest.approx(np.log(row[first] / row[rival]), abs=1e-3)
    assert np.any(parts, axis=0).tolist() == [True] * 3 + [not plain] * 2


def test_each_side_answers_only_for_its_own_words(mixed):
    text, labels = mixed
    tagger, word = train(text, labels), int(text.starts[3]) + 2

    def weighed(side, tag):
        tags, checked = labels.tags.copy(), labels.checked.copy()
        tags[word + side], checked[word + side] = labels.tagset.index(tag), True
        pair = map(labels.tagset.index, ("NOUN", "VERB"))
        return weigh(tagger, replace(labels, tags=tags, checked=checked), word, *pair)

    determiner, pronoun = weighed(-1, "DET"), weighed(-1, "PRON")
    assert determiner.before > 0 > pronoun.before
    assert replace(determiner, before=0) == replace(pronoun, before=0)
    determiner, auxiliary = weighed(1, "DET"), weighed(1, "AUX")
    assert determiner.after < auxiliary.after
    assert replace(determiner, after=0) == replace(auxiliary, after=0)


def test_the_affix_that_drove_a_guess_is_named():
    stems = "bal dor fen gup hix jom kav lut".split()
    lines = [f"{stem}ing/V" for stem in stems] + [f"ur{stem[::-1]}o/N" for stem in stems]
    lines += [
        f"{stem}{end}/X" for stem, end in zip(stems, "ang ug eg ung o o io ag".split(), strict=True)
    ]
    text, labels = encode(*lines, "wezing", "urzewy")
    tagger, (noun, verb, other) = train(text, labels), range(3)
    ending = strongest_clue(tagger, len(lines), verb, other)
    assert (ending.feature, ending.letters) == (Feature.ENDING, "ing")
    beginning = strongest_clue(tagger, len(lines) + 1, noun, other)
    assert (beginning.feature, beginning.letters) == (Feature.BEGINNING, "ur")


SMALL = ("a/D cut/N", "we/N cut/V a/D cut/N", "cut/V we/N", "we cut a cut", "a zorp")
LAST_BUT_ONE, UNSEEN = np.arange(8, 12), np.arange(12, 14)


def assert_agrees(trellis, joint):
    total, best = sum(joint.values()), max(joint, key=joint.get)
    assert np.exp([trellis.total, trellis.best]) == pytest.approx([total, joint[best]], rel=1e-5)
    assert tuple(trellis.path) == best
    expected = np.zeros(trellis.alpha.shape)
    for path, weight in joint.items():
        expected[range(len(path)), path] += weight / total
    assert trellis.posteriors == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("smoothing", [0.0, 0.5])
@pytest.mark.parametrize("known", [[None] * 4, [None, "V", None, None]])
def test_the_textbook_trellis_agrees_with_listing_every_path(smoothing, known):
    text, labels = encode(*SMALL)
    hmm, sentence = HMM.count(text, labels, smoothing), SMALL[3].split()
    clamps = Labels.encode(known, labels.tagset).tags
    trellis = textbook_trellis(text, Counts.of(text, labels), LAST_BUT_ONE, clamps, smoothing)
    assert_agrees(trellis, paths(hmm, sentence, known))
    assert trellis.alpha == pytest.approx(hmm.forward(sentence, known))
    assert trellis.beta == pytest.approx(hmm.backward(sentence, known))


def test_without_smoothing_a_new_word_leaves_no_path():
    text, labels = encode(*SMALL)
    trellis = textbook_trellis(text, Counts.of(text, labels), UNSEEN, np.full(2, -1), 0.0)
    assert (trellis.total, trellis.path, trellis.posteriors.any()) == (-np.inf, None, False)


@pytest.mark.parametrize("plain", [False, True])
def test_the_taggers_trellis_agrees_with_listing_every_path_and_with_its_decoder(plain):
    text, labels = encode(*SMALL)
    tagger, free = train(text, labels, Settings(plain=plain)), np.full(4, -1)
    trellis, steps = (
        tagger_trellis(tagger, LAST_BUT_ONE, free),
        tagger_state_of(tagger).decoder.transitions,
    )
    own = steps.states[
        steps.common[tagger_state_of(tagger).components.forms.fold_of_word[LAST_BUT_ONE]]
    ]
    scores, joint = np.exp(trellis.emission), {}
    for path in product(range(3), repeat=4):
        nodes = [(3, 3), *zip(own[range(4), path], path, strict=True), (3, 3)]
        links = [
            steps.log_after[a, next_] + steps.log_before[b, tag]
            for (a, tag), (b, next_) in pairwise(nodes)
        ]
        joint[path] = np.exp(np.sum(links, dtype=np.float64)) * scores[range(4), path].prod()
    assert_agrees(trellis, joint)
    _, rows = replace(tagger_state_of(tagger).decoder, reranker=None).rows(
        LAST_BUT_ONE, np.array([4]), free, scores
    )
    assert trellis.posteriors == pytest.approx(rows, abs=1e-5)
