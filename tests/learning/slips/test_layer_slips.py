from dataclasses import replace

import pytest

from hmmdesk.learning.model.unsaved_project import after, state_of
from hmmdesk.learning.slips.search import find_in_layers, find_slips, in_one_list
from hmmdesk.learning.slips.spelling import Neighbours
from hmmdesk.progress import Cancelled
from hmmdesk.project.correcting import set_values
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.tagset import NO_TAG
from tests.corpora import on
from tests.learning.treebank import gold, treebank

WRONG_UPOS, WRONG_XPOS, WRONG_BUNDLE, FOREIGN, TWO_LEMMAS, MISTYPED = 7, 21, 34, 44, 57, 70
CHANGES = {
    WRONG_UPOS: {"upos": "VERB"},
    WRONG_XPOS: {"xpos": "JJ"},
    WRONG_BUNDLE: {"feats": "Degree=Pos"},
    FOREIGN: {"form": "lantern", "lemma": "lantern", "feats": "Number=Sing|Tense=Past"},
    TWO_LEMMAS: {"lemma": "opened"},
    MISTYPED: {"form": "candles", "lemma": "canndle"},
}


@pytest.fixture(scope="module")
def state():
    return treebank(CHANGES)


@pytest.fixture(scope="module")
def found(state):
    return find_in_layers(state, state.corrected)


def about(found, state, layer, word):
    return found[on(state, layer).layer_id].about(word)


def test_each_slip_is_blamed_on_its_own_layer_alone(found, state):
    listed = {
        (state.by_id[layer].name, word): found[layer].about(word).suggested.name
        for layer, word in zip(*in_one_list(found, state), strict=True)
    }
    assert listed == {
        ("tag", WRONG_UPOS): "ADJ",
        ("xpos", WRONG_XPOS): "VBD",
        ("feats", WRONG_BUNDLE): "Number=Plur",
        ("feats", FOREIGN): "Number=Sing",
        ("lemma", TWO_LEMMAS): "paint",
        ("lemma", MISTYPED): "candle",
    }


@pytest.mark.parametrize(
    ("layer", "word", "said"),
    [
        ("xpos", WRONG_XPOS, "Other words with Tense=Past have VBD 47 times and never JJ."),
        ("feats", FOREIGN, "NOUN never has Tense=Past in 95 other uses."),
        (
            "lemma",
            TWO_LEMMAS,
            "Elsewhere as VERB, “painted” has “paint” 11 times and never “opened”.",
        ),
        ("lemma", MISTYPED, "No other form has “canndle”. It is one letter from “candle”."),
    ],
)
def test_the_evidence_counts_truly(found, state, layer, word, said):
    assert said in about(found, state, layer, word).evidence


def test_witnesses_have_the_suggested_value_which_may_be_new(found, state):
    slip = about(found, state, "lemma", TWO_LEMMAS)
    assert [on(state, "lemma").tags[word] for word in slip.witnesses] == [slip.suggested.id] * 3
    new = about(found, state, "lemma", MISTYPED)
    assert (new.suggested.id, new.witnesses) == (NO_TAG, ())


def test_a_slip_lapses_when_the_tag_that_it_rested_on_changes(found, state):
    later = after(state, set_values(state, WRONG_XPOS, {FIRST: "ADJ"}, {FIRST: "VERB"}))
    xpos = found[on(state, "xpos").layer_id]
    assert not len(xpos.waiting(later))
    assert xpos.is_behind(later)


def test_what_a_corrected_tag_leaves_behind_is_blamed_and_not_the_tag():
    state, word = treebank({3: {"upos": "ADJ", "xpos": "JJ", "feats": "Degree=Pos"}}), 3
    state = after(state, set_values(state, word, {FIRST: "VERB"}, {FIRST: "ADJ"}))
    found = find_in_layers(state, state.corrected[:3])
    layers, words = in_one_list(found, state)
    assert words.tolist() == [word] * 2
    assert {found[one].about(word).suggested.name for one in layers} == {"VBD", "Tense=Past"}


def test_a_gloss_that_its_form_never_has_is_a_slip():
    state = on(treebank({6: {"gloss": "old"}}, "misc:Gloss"), "misc:Gloss")
    slips = find_slips(state)
    assert slips.waiting(state).tolist() == [6]
    assert slips.about(6).suggested.name == "DEF"


def test_a_value_outside_the_list_is_a_slip_however_often_it_is_used():
    state = on(treebank(layers="lemma"), "lemma")
    allowed = [tag.name.replace("harbour", "harbor") for tag in state.tagset]
    state = state.with_layer(state.layer_id, settings=replace(state.settings, allowed=allowed))
    slips = find_slips(state)
    words = slips.waiting(state)
    assert len(words) == state.count(state.tagset.find("harbour").id)
    slip = slips.about(words[0])
    assert slip.suggested.name == "harbor"
    assert slip.evidence[0] == "The list of allowed values lacks “harbour”."


@pytest.mark.parametrize("stored", [0, 1, 30])
def test_layers_that_are_mostly_undecided_give_no_slips(stored):
    data, layers = gold()
    some = {
        one: [*values[:stored], *[None] * len(values[stored:])] for one, values in layers.items()
    }
    state = state_of(data, some)
    assert not len(in_one_list(find_in_layers(state, state.corrected[1:]), state)[0])


def test_the_search_in_a_later_layer_can_be_cancelled(state):
    def progress(share):
        if share > 0.1:
            assert share < 0.2
            raise Cancelled

    with pytest.raises(Cancelled):
        find_slips(on(state, "lemma"), progress)


def test_neighbours_are_one_letter_away():
    names = ["garden", "gardens", "warden", "graden", "gardn", "grandes", "ardeng"]
    assert Neighbours(names).of("garden") == ["gardens", "gardn", "graden", "warden"]
