from hmmdesk.project.importing.preview import preview
from hmmdesk.project.state.tagset import Tagset
from tests.corpora import incoming


def directions(*lines):
    corpus = preview(
        incoming("\n".join(lines), format="text", sentence_per_line=True), Tagset()
    ).corpus
    return [corpus.right_to_left(sentence) for sentence in range(corpus.sentence_count)]


def test_a_latin_word_or_a_number_does_not_turn_a_hebrew_sentence_round():
    hebrew = "הילדים ראו סירה קטנה בנמל הישן"
    assert directions(hebrew, "Linux נכתב בשנים 1991-1994", "12 .", "All in English") == [
        True,
        True,
        True,
        False,
    ]


def test_a_quoted_persian_word_does_not_turn_an_english_sentence_round():
    assert directions("The word کتاب means book", "کتاب خوب است") == [False, True]
