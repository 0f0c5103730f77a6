"""Gold sentences as a project holds them, and rows of figures."""

import numpy as np

from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from tests.benchmarks.engine.corpora import Sentence, tags_of


def training_data_of(sentences: list[Sentence], checked: bool = True) -> TrainingData:
    words = [word for each in sentences for word, _ in each]
    lengths = np.array([*map(len, sentences)])
    passage = TaggedText(words, lengths, tags_of(sentences), np.full(len(words), checked))
    return TrainingData("benchmark", (passage,))


def with_mean(values) -> list[str]:
    return [f"{value:.1f}" for value in (np.mean(values), *values)]
