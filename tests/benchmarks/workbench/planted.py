"""Treebank columns with slips planted in them, of the kinds that people make."""

import random
from collections import defaultdict
from pathlib import Path

import numpy as np

from hmmdesk.formats import LayerKind, ReadOptions, parse_layers, read_bytes, read_layer
from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.learning.model.unsaved_project import state_of
from hmmdesk.project.state.layers import LayerEntry

RATE = 0.01
_EVERY_TIME = 0.2
"""The share of the slips in a rare form that are made in all its uses."""


def read_columns(path: Path, layers: str, most: int = 10**9):
    """The first whole sentences within `most` words: their words, lengths and columns."""
    document = read_bytes(path.read_bytes(), path.name, ReadOptions(column="upos"))
    lengths = document.lengths[np.cumsum(document.lengths) <= most]
    size = int(lengths.sum())
    columns = {one: read_layer(document, one.name)[:size] for one in parse_layers(layers)}
    return list(document.words[:size]), lengths, columns


def as_layers(words, lengths, columns):
    (_, tags), *later = columns.items()
    passage = TaggedText(words, lengths, tags, np.ones(len(words), bool))
    layers = {LayerEntry(layer.name, layer.kind): values for layer, values in later}
    return TrainingData("benchmark", (passage,)), layers


def project_of(words, lengths, columns):
    return state_of(*as_layers(words, lengths, columns))


def planted(words, columns, seed=0):
    """Each layer's slips are independent of the others'."""
    chance, uses = random.Random(seed), defaultdict(list)
    for at, word in enumerate(words):
        uses[word.lower()].append(at)
    forms, result = sorted(uses), {}
    for layer, values in columns.items():
        result[layer] = wrong = list(values)
        for at in chance.sample(range(len(words)), int(RATE * len(words))):
            if values[at] is None or not words[at][0].isalpha():
                continue
            same = uses[words[at].lower()]
            place = forms.index(words[at].lower())
            alike = [uses[form][0] for form in forms[max(0, place - 2) : place + 3]]
            others = ([values[other] for other in some] for some in (same, alike))
            value = _slip(chance, layer.kind, words[at], values[at], *others, values)
            for word in same if len(same) <= 4 and chance.random() < _EVERY_TIME else [at]:
                wrong[word] = (
                    value if values[word] == values[at] and value is not None else wrong[word]
                )
    return result


def _slip(chance, kind, word, value, of_form, of_like_forms, of_all):
    roll = chance.random()
    if roll < 0.35 and (others := [other for other in of_form if other != value]):
        return chance.choice(others)
    if kind is LayerKind.TAG:
        return chance.choice(of_all)
    if kind is LayerKind.FEATURES:
        return _other_bundle(chance, value, of_all)
    roll = chance.random()
    if roll < 0.4 and len(value) > 2:
        at, letter = chance.randrange(len(value)), chance.choice(word.lower())
        return value[:at] + chance.choice(["", letter, letter + value[at]]) + value[at + 1 :]
    if roll < 0.7 and kind is LayerKind.LEMMA:
        return word.lower()
    return chance.choice(of_like_forms)


def _other_bundle(chance, bundle, of_all):
    """Another word's bundle, or this one with a feature dropped, changed or added."""
    features, roll = dict(part.split("=") for part in bundle.split("|") if part), chance.random()
    others = [one for one in chance.sample(of_all, 50) if one]
    parts = [tuple(part.split("=")) for one in others for part in one.split("|")]
    changes = [part for part in parts if features.get(part[0], part[1]) != part[1]]
    if roll < 0.15 or not parts:
        return chance.choice(of_all)
    if roll < 0.35 and features:
        del features[chance.choice(list(features))]
    else:
        features.update([chance.choice(changes if roll < 0.85 and changes else parts)])
    return "|".join(sorted(map("=".join, features.items()), key=str.lower))
