import pytest

from hmmdesk.engine import ModelError, table
from tests.engine.languages import TEXTBOOK, parse


@pytest.mark.parametrize(
    ("kind", "given", "rows"),
    [
        ("emission", "noun", [("cut", 2, 1 / 2), ("paper", 2, 1 / 2)]),
        ("transition", "verb", [("determiner", 2, 2 / 3), ("preposition", 1, 1 / 3)]),
        ("transition", "noun", [("$", 3, 3 / 4), ("preposition", 1, 1 / 4)]),
        ("transition", "$", [("pronoun", 2, 2 / 3), ("verb", 1, 1 / 3)]),
        ("tag-given-word", "cut", [("noun", 2, 2 / 3), ("verb", 1, 1 / 3)]),
        ("previous-given-tag", "determiner", [("verb", 2, 2 / 3), ("preposition", 1, 1 / 3)]),
    ],
)
def test_the_worked_example(kind, given, rows):
    assert [row[1:] for row in table(*parse(TEXTBOOK), kind) if row.given == given] == rows


def test_the_boundary_gives_way_to_a_tag_of_its_name():
    rows = table(*parse(["€/$ 5/CD"]), "transition")
    assert [row[:2] for row in rows] == [("$", "CD"), ("$$", "$"), ("CD", "$$")]


def test_a_pair_counts_only_if_both_tags_are_known():
    rows = table(*parse(["a/X b c/Y d/Z e"]), "transition")
    assert [row[:2] for row in rows] == [("$", "X"), ("Y", "Z")]


def test_there_is_no_table_without_tags():
    with pytest.raises(ModelError, match="no word has a tag"):
        table(*parse(["a b"]), "emission")
