import pytest

from hmmdesk.learning.evaluation.key_costs import to_reach, to_type
from hmmdesk.learning.evaluation.key_count import Typist
from hmmdesk.learning.evaluation.key_screens import CommonestScreen, ModelScreen
from hmmdesk.learning.evaluation.simulation import prepare
from hmmdesk.learning.suggestions.spots import Spot
from tests.corpora import on
from tests.learning.treebank import gold, treebank


@pytest.mark.parametrize(
    ("target", "doubtful", "keys"),
    [
        (Spot(0, 1), [], 0),
        (Spot(3, 1), [], 3),
        (Spot(19, 1), [], 1),
        (Spot(0, 3), [], 1),
        (Spot(10, 2), [Spot(4, 1), Spot(10, 2)], 2),
        (Spot(10, 2), [Spot(11, 1)], 3),
    ],
)
def test_she_reaches_a_value_by_the_shortest_way(target, doubtful, keys):
    assert to_reach(target, Spot(0, 1), range(20), [1, 2, 3], doubtful) == keys


@pytest.mark.parametrize(
    ("layer", "shown", "name", "pressed"),
    [
        ("tag", "ADJ", "NOUN", "n"),
        ("tag", "ADJ", "INTJ", "/INTJ⏎"),
        ("lemma", "old", "harbour", "h↓⏎"),
        ("lemma", "old", "lantern", "lantern⏎"),
        ("lemma", "lanterns", "lantern", "/⇥⌫⏎"),
        ("feats", "Number=Plur", "Case=Gen|Number=Plur", "gen⏎"),
        ("feats", "Number=Plur", "Mine=Odd|Number=Plur", "Mine=Odd⏎"),
    ],
)
def test_typing_a_value_takes_its_keys(layer, shown, name, pressed):
    state = on(treebank(), layer)
    assert to_type(state, name, {state.layer_id: shown}) == len(pressed)


@pytest.mark.parametrize("screen", [ModelScreen, CommonestScreen])
def test_she_ends_with_the_gold_values_and_a_known_sentence_takes_only_enter(screen):
    data, layers = gold(layers="feats,lemma")
    exercise = prepare(data, 72, layers)
    assert not any(layer.tags.any() or len(layer.tagset) for layer in exercise.start.layers)
    typist, costs = Typist(exercise, screen(exercise.start)), []
    for sentence in range(12):
        before = typist.keys
        typist.read(sentence)
        typist.screen.retrain()
        costs.append(typist.keys - before)
    state = typist.state
    assert state.finished.all()
    assert state.values(state.tags) == exercise.gold
    for layer, values in exercise.later.items():
        assert state.on(layer).values(state.by_id[layer].tags) == values
    assert costs[0] > sum(map(len, exercise.gold[:6]))
    assert min(costs) == 1
