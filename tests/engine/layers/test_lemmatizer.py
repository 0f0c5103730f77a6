import pytest

from hmmdesk.engine.layers import EarlierLayers, Lemmatizer
from tests.engine.layers.inflecting import STEMS, Sample, sentences, without


def lemmas(taught, asked) -> list[str]:
    """For the `asked` (form, tag, bundle), after the `taught` (form, tag, bundle, lemma)."""
    words = [(*each, None) for each in taught] + [(*each, None, None) for each in asked]
    sample = Sample.of([[word] for word in words])
    learner = Lemmatizer.train(sample.text, sample.earlier, sample.lemmas)
    return learner.best(sample.earlier).decode()[len(taught) :]


@pytest.mark.parametrize("bundles", [True, False])
def test_new_words_have_their_prefixes_and_suffixes_rewritten(bundles):
    sample = Sample.of(sentences(50) + sentences(10, STEMS[1::2], seed=1))
    earlier = sample.earlier if bundles else EarlierLayers(sample.tags)
    learner = Lemmatizer.train(sample.text, earlier, without(sample.lemmas, slice(-60, None)))
    assert learner.best(earlier).decode() == sample.lemmas.decode()


def test_an_irregular_form_has_the_lemma_of_its_tag_and_bundle():
    taught = [("wo", "V", "A=1", "ir"), ("wo", "V", "A=2", "esse"), ("wo", "N", "A=1", "wo")]
    asked = [("Wo", "V", "A=2"), ("wo", "V", "A=1"), ("wo", "N", "A=2")]
    assert lemmas(taught, asked) == ["esse", "ir", "wo"]


def test_the_bundle_chooses_between_rewrites_of_one_ending():
    taught = [(stem + "i", "N", "G=F", stem + "a") for stem in STEMS[:20]]
    taught += [(stem + "i", "N", "G=M", stem + "o") for stem in STEMS[20:40]]
    assert lemmas(taught, [("xurti", "N", "G=F"), ("xurti", "N", "G=M")]) == ["xurta", "xurto"]


def test_untagged_words_choose_between_rewrites_of_one_ending():
    pairs = [(stem + "i", stem + "ao"[at // 4 % 2]) for at, stem in enumerate(STEMS[:64])]
    taught = [(form, "N", "", lemma) for form, lemma in pairs]
    untagged = [(lemma, None, None) for _, lemma in [*pairs, ("", "xurta"), ("", "yurto")]]
    asked = [("xurti", "N", ""), ("yurti", "N", "")]
    assert lemmas(taught, asked + untagged)[:2] == ["xurta", "yurto"]


def test_capitals_are_kept_for_the_tags_that_keep_them():
    taught = [(stem.title() + "s", "NAME", "", stem.title()) for stem in STEMS[:20]]
    taught += [(stem.title() + "s", "N", "", stem) for stem in STEMS[20:40]]
    assert lemmas(taught, [("Xurts", "NAME", ""), ("Xurts", "N", "")]) == ["Xurt", "xurt"]


def test_letters_stay_as_they_are_written():
    taught = [(stem + "en", "N", "", stem) for stem in STEMS[:20]]
    stems = ["straß", "λόγος", "كيتاب"]
    assert lemmas(taught, [(stem + "en", "N", "") for stem in stems]) == stems


def test_a_lemma_that_unlike_forms_share_is_given_to_new_ones():
    taught = [(stem, "N", "", stem) for stem in STEMS[:20]]
    taught += [(str(number), "NUM", "", "@card@") for number in range(20)]
    taught += [(mark, "PUNCT", "", "") for mark in ".,;:!()[]"]
    assert lemmas(taught, [("77", "NUM", ""), ("?", "PUNCT", "")]) == ["@card@", ""]


def test_a_new_form_takes_the_lemma_of_a_form_with_the_same_changed_stem():
    lemma_of = {stem: stem[::-1] + "ir" for stem in STEMS[:30]}
    taught = [(stem + end, "V", "", lemma_of[stem]) for stem in STEMS[:29] for end in ("ba", "to")]
    taught.append((STEMS[29] + "ba", "V", "", lemma_of[STEMS[29]]))
    assert lemmas(taught, [(STEMS[29] + "to", "V", "")]) == [lemma_of[STEMS[29]]]
