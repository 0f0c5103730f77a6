"""The tagger, the morphologizer and the lemmatizer, each given what the others suggest."""

import time
from dataclasses import dataclass

from hmmdesk.engine import Labels, Text, train
from hmmdesk.engine.layers import Given, Lemmatizer, Morphologizer, Values
from tests.benchmarks.layers.treebanks import Sentence, words_of


def timed(work, *arguments):
    """The result, and the CPU seconds that it took."""
    began = time.process_time()
    return work(*arguments), time.process_time() - began


@dataclass(frozen=True)
class Pipeline:
    morphologizer: Morphologizer
    lemmatizer: Lemmatizer
    stored: Given
    suggested: Given
    seconds: tuple[float, float, float]
    """Of training each of the three."""


def fit(sentences: list[Sentence], labelled: int) -> Pipeline:
    """Learn from the first `labelled` words, with the others present, and analyse them all."""
    words = words_of(sentences)
    text = Text.encode([word[0] for word in words], [*map(len, sentences)])
    rest = [None] * (len(words) - labelled)
    labels = Labels.encode([word[1] for word in words[:labelled]] + rest)
    bundles = Values.encode([word[2] * (word[2] != "_") for word in words[:labelled]] + rest)
    lemmas = Values.encode(
        [None if word[3] == "_" else word[3] for word in words[:labelled]] + rest
    )

    tagger, first = timed(train, text, labels)
    codes, confidence = tagger.best(labels)
    given = Given(Values(labels.tagset, codes, labels.checked, confidence))
    morphologizer, second = timed(Morphologizer.train, text, given, bundles)
    given = Given(given.tags, morphologizer.best(given, bundles))
    lemmatizer, third = timed(Lemmatizer.train, text, given, lemmas)
    return Pipeline(
        morphologizer,
        lemmatizer,
        Given(Values(labels.tagset, labels.tags, labels.checked), bundles, lemmas),
        Given(given.tags, given.bundles, lemmatizer.best(given, lemmas)),
        (first, second, third),
    )
