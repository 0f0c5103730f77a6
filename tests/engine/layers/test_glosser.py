from hmmdesk.engine.layers import Glosser
from tests.engine.layers.inflecting import Sample

TAUGHT = [
    ("kanai", "N", "", "kana", "dogs"),
    ("kana", "N", "", "kana", "dog"),
    ("kana", "N", "", "kana", "dog"),
    ("kana", "V", "", "kanon", "sing"),
    ("eh", "N", "", None, "oh"),
    ("ah", "N", "", "", "oh"),
]


def gloss(form: str, tag: str, lemma: str | None) -> str | None:
    sample = Sample.of([[*TAUGHT, (form, tag, "", lemma, None)]])
    return (
        Glosser.train(sample.text, sample.earlier, sample.glosses).best(sample.earlier).decode()[-1]
    )


def test_what_the_form_has_had_with_this_tag_comes_first():
    assert gloss("Kanai", "N", "kana") == "dogs"
    assert gloss("kana", "V", None) == "sing"


def test_a_new_form_gets_the_gloss_of_its_lemma():
    assert gloss("kanum", "N", "kana") == "dog"


def test_nothing_is_suggested_for_another_tag_or_an_unknown_lemma():
    assert gloss("kana", "ADJ", "kana") is None
    assert gloss("mira", "N", "mira") is None


def test_words_without_a_lemma_do_not_share_glosses():
    assert gloss("mira", "N", None) is None
    assert gloss("mira", "N", "") is None
