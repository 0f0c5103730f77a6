"""The tagger, the morphologizer and the lemmatizer, each given what the others suggest."""

import time
from dataclasses import dataclass

from hmmdesk.engine import Labels, Text, train
from hmmdesk.engine.layers import EarlierLayers, LayerValues, Lemmatizer, Morphologizer
from tests.benchmarks.layers.treebanks import Sentence, words_of


def timed(work, *arguments):
    """The result, and the CPU seconds that it took."""
    began = time.process_time()
    return work(*arguments), time.process_time() - began


@dataclass(frozen=True)
class Pipeline:
    morphologizer: Morphologizer
    lemmatizer: Lemmatizer
    stored: EarlierLayers
    suggested: EarlierLayers
    seconds: tuple[float, float, float]
    """Of training each of the three."""


def fit(sentences: list[Sentence], labelled: int) -> Pipeline:
    """Learn from the first `labelled` words, with the others present, and analyse them all."""
    words = words_of(sentences)
    text = Text.encode([word[0] for word in words], [*map(len, sentences)])
    rest = [None] * (len(words) - labelled)
    labels = Labels.encode([word[1] for word in words[:labelled]] + rest)
    bundles = LayerValues.encode([word[2] * (word[2] != "_") for word in words[:labelled]] + rest)
    lemmas = LayerValues.encode(
        [None if word[3] == "_" else word[3] for word in words[:labelled]] + rest
    )

    tagger, first = timed(train, text, labels)
    codes, confidence = tagger.best(labels)
    earlier = EarlierLayers(LayerValues(labels.tagset, codes, labels.checked, confidence))
    morphologizer, second = timed(Morphologizer.train, text, earlier, bundles)
    earlier = EarlierLayers(earlier.tags, morphologizer.best(earlier, bundles))
    lemmatizer, third = timed(Lemmatizer.train, text, earlier, lemmas)
    return Pipeline(
        morphologizer,
        lemmatizer,
        EarlierLayers(LayerValues(labels.tagset, labels.tags, labels.checked), bundles, lemmas),
        EarlierLayers(earlier.tags, earlier.bundles, lemmatizer.best(earlier, lemmas)),
        (first, second, third),
    )
