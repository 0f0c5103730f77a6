import colorsys
from itertools import combinations, product

import pytest

from hmmdesk.project.state.tagset import Tag, Tagset

POSITIONAL = [
    kind + "".join(rest) for *rest, kind in product("cnp", "sp", "mf", "ng", "NVAPDTRSQCUF")
]


def colours(*tags, into=()):
    tagset = Tagset().swap((), Tagset().admit(into))
    return {tag.name: tag.colour for tag in tagset.swap((), tagset.admit(map(Tag, tags)))}


def degrees_between(*pair):
    one, other = (colorsys.rgb_to_hsv(*bytes.fromhex(colour[1:]))[0] for colour in pair)
    return 360 * abs((one - other + 0.5) % 1 - 0.5)


@pytest.mark.parametrize(
    "related",
    [("pro", "pro.obj"), ("NN1", "NN2"), ("Ncsmn", "Ncsmg"), ("NOUN|Case=Gen", "NOUN|Case=Nom")],
)
def test_related_tags_are_shades_of_one_hue(related):
    found = colours("v", *related, "prt")
    one, other = (found[name] for name in related)
    assert one != other
    assert degrees_between(one, other) < 45 < degrees_between(one, found["prt"])


def test_tags_that_only_share_a_letter_or_two_are_unrelated():
    found = colours("Adj", "Adv", "Art", "Aux")
    assert min(degrees_between(*pair) for pair in combinations(found.values(), 2)) > 45


def test_in_a_large_positional_tagset_the_first_letter_is_the_family():
    found = colours(*POSITIONAL)
    nouns = [colour for name, colour in found.items() if name[0] == "N"]
    assert len(set(nouns[:8])) == 8
    assert max(degrees_between(nouns[0], colour) for colour in nouns) < 45
    assert degrees_between(nouns[0], found["Vcsmn"]) > 120


def test_a_chosen_colour_stays_and_later_relatives_follow_it():
    found = colours("n", "pro", "pro.obj", into=[Tag("pro", colour="#CC2020")])
    assert found["pro"] == "#CC2020"
    assert degrees_between(found["pro"], found["pro.obj"]) < 45
    assert degrees_between(found["pro"], found["n"]) > 120
