import pytest

from tests.benchmarks.formats.token_f1 import f1
from tests.formats.samples import read, said, shown


def sentences(text, **options):
    return shown(read(text, format="text", **options))


@pytest.mark.parametrize(
    "word",
    [
        *("ọ̀gbẹ́ni", "می\u200cروم", "क्षत्रिय", "𐌰𐌹𐌽𐍃", "👩\u200d🔬", "can't", 'צה"ל', "naïve"),
        *("3.14", "1,000", "12:30", "۳٫۵", "U.S.", "e.g.", "Dr.", "...", "notes.txt"),
        *("https://example.org/a?b=c#d", "ana@example.org", "#otters"),
    ],
)
def test_what_stays_whole(word):
    assert read(f"see ({word}), then", format="text").words == ["see", "(", word, ")", ",", "then"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Dr. Ode met J. Roe. They left.", ["Dr. Ode met J. Roe .", "They left ."]),
        ('"Stop!" she said. "Why?" He ran.', ['" Stop ! " she said .', '" Why ? "', "He ran ."]),
        ("Well... maybe. (Not now.) Go", ["Well ... maybe .", "( Not now . )", "Go"]),
        ("او رفت. چرا؟ نمی‌دانم", ["او رفت .", "چرا ؟", "نمی‌دانم"]),
        ("वह गया। हम आए।", ["वह गया ।", "हम आए ।"]),
        ("kai nu. po ta. e", ["kai nu .", "po ta .", "e"]),
        ("« Viens. » Il part.", ["« Viens . »", "Il part ."]),
        ("1. Boil it.\n2. Eat it.", ["1 . Boil it .", "2 . Eat it ."]),
        ("We met\nAna there.\n\nNo stop\n\nEnd.", ["We met Ana there .", "No stop", "End ."]),
        (
            "Tides\nThe sea comes in and goes out again.",
            ["Tides", "The sea comes in and goes out again ."],
        ),
        ("kai nu po\nta e\nnu nu", ["kai nu po", "ta e", "nu nu"]),
    ],
)
def test_sentences(text, expected):
    assert sentences(text) == expected


def test_an_abbreviation_is_learnt_from_the_text():
    assert sentences("Er kam evtl. heute. Sie kam evtl. auch.") == [
        "Er kam evtl. heute .",
        "Sie kam evtl. auch .",
    ]


def test_spacing_is_remembered():
    assert read("Yes, (go) on.").space_after.tolist() == [
        False,
        True,
        False,
        False,
        True,
        False,
        True,
    ]


def test_characters_that_count_as_letters():
    assert sentences("'a=mu ka-7a", letters="'=-") == ["'a=mu ka-7a"]
    assert sentences("'a=mu ka-7a") == ["' a = mu ka - 7a"]


def test_text_that_is_already_tokenised():
    assert sentences("He 's in-doors . Go !", tokenised=True) == ["He 's in-doors .", "Go !"]


def test_a_sentence_a_line():
    assert sentences("Go. Now\nand then", sentence_per_line=True) == ["Go . Now", "and then"]


def test_scripts_without_spaces_are_segmented_by_character_and_say_so():
    document = read("我们喝茶。好的")
    assert shown(document) == ["我 们 喝 茶 。", "好 的"]
    assert "by character" in said(document)
    assert not document.space_after[:-1].any()


def test_known_words_segment_scripts_without_spaces():
    document = read("研究生命起源", known_words={"研究", "研究生", "生命", "起源"})
    assert document.words == ["研究", "生命", "起源"]
    assert "known words" in said(document)


def test_zero_width_spaces_mark_the_words_of_a_script_without_spaces():
    document = read("ฉัน\u200bกิน\u200bข้าว")
    assert (document.words, document.space_after.tolist()) == (
        ["ฉัน", "กิน", "ข้าว"],
        [False, False, True],
    )


def test_the_measure_counts_tokens_by_their_characters():
    assert f1(["a", "b", "c", "d"], ["ab", "c", "d"]) == pytest.approx(400 / 7)
