from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hmmdesk.project.text_edits.alignment import align
from tests.corpora import TAGGED

WORDS = TAGGED.split()[::2]


def groups(ours, theirs):
    ours, theirs = ours.split(), theirs.split()
    found = align(ours, theirs)
    spans = zip(pairwise(found.ours), pairwise(found.theirs), found.same, strict=True)
    return [(ours[slice(*a)], theirs[slice(*b)]) for a, b, same in spans if not same]


def test_words_that_are_divided_differently_make_one_small_group():
    assert groups("we don't go to New York", "we do n't go to NewYork") == [
        (["don't"], ["do", "n't"]),
        (["New", "York"], ["NewYork"]),
    ]


def test_a_word_between_two_respelt_ones_is_still_matched():
    assert groups("teh old baot sank here", "the old boat sank here") == [
        (["teh"], ["the"]),
        (["baot"], ["boat"]),
    ]


def test_a_word_between_two_changes_of_length_is_still_matched():
    assert groups("vino del mar al sol", "vino de el mar a el sol") == [
        (["del"], ["de", "el"]),
        (["al"], ["a", "el"]),
    ]


def test_composed_and_decomposed_letters_are_the_same_word():
    assert groups("ọ̀ n\u0303", "o\u0300\u0323 ñ") == []


def test_a_text_is_found_inside_a_much_longer_one():
    here, there = align(WORDS[300:400], WORDS).pairs
    assert here.tolist() == list(range(100))
    assert there.tolist() == list(range(300, 400))


def test_blocks_are_the_fewest_whole_sentences_around_each_difference():
    found = align(list("abcdefg"), ["a", "b", "c", "d", "e", "fg"])
    blocks = found.blocks(np.array([0, 1, 2, 4, 5, 7]), np.array([0, 1, 4, 5, 6]))
    assert list(blocks) == [(range(1, 3), range(1, 2)), (range(4, 5), range(3, 4))]


@given(*[st.lists(st.sampled_from(["a", "b", "ab", "ba", "c"]), max_size=30)] * 2)
def test_the_groups_cover_both_texts_in_order_and_pair_only_equal_words(ours, theirs):
    found = align(ours, theirs)
    for edges, words in ((found.ours, ours), (found.theirs, theirs)):
        assert (edges[0], edges[-1]) == (0, len(words))
        assert (np.diff(edges) >= 0).all()
    starts = zip(found.ours[:-1][found.same], found.theirs[:-1][found.same], strict=True)
    assert all(ours[one] == theirs[other] for one, other in starts)
