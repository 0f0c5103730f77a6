"""The other taggers, set up as their users would."""

import logging
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from hmmdesk.engine import HMM
from tests.benchmarks.engine.corpora import Corpus, Sentence, head


@dataclass(frozen=True)
class Trained:
    tag: Callable[[list[str]], list[str]]
    seconds: float


def tnt(sentences: list[Sentence]) -> Trained:
    from nltk.tag.tnt import TnT

    tagger, began = TnT(C=True), time.process_time()
    tagger.train(sentences)
    seconds = time.process_time() - began
    return Trained(lambda words: [tag for _, tag in tagger.tag(words)], seconds)


@cache
def crfsuite(corpus: Corpus, size: int | None) -> Trained:
    import pycrfsuite

    began = time.process_time()
    parameters = {"c1": 0.05, "c2": 0.05, "max_iterations": 100}
    trainer = pycrfsuite.Trainer(params=parameters, verbose=False)
    for sentence in head(corpus.training, size):
        trainer.append(_features([word for word, _ in sentence]), [tag for _, tag in sentence])
    tagger = pycrfsuite.Tagger()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = str(Path(folder, "model"))
        trainer.train(path)
        seconds = time.process_time() - began
        tagger.open(path)
    return Trained(lambda words: tagger.tag(_features(words)), seconds)


def _features(words: list[str]) -> list[list[str]]:
    padded = ["<s>", "<s>", *(word.lower() for word in words), "</s>", "</s>"]
    rows = []
    for at, word in enumerate(words, 2):
        flags = {
            "title": word.istitle(),
            "upper": word.isupper(),
            "digit": any(map(str.isdigit, word)),
            "hyphen": "-" in word,
            "sign": not any(map(str.isalnum, word)),
        }
        row = ["bias", *(name for name, holds in flags.items() if holds)]
        row += [f"w{step}={padded[at + step]}" for step in (-2, -1, 0, 1, 2)]
        row += [f"e{step}={padded[at + step][-3:]}" for step in (-1, 1)]
        for length in (1, 2, 3, 4):
            row += [f"p{length}={padded[at][:length]}", f"s{length}={padded[at][-length:]}"]
        rows.append(row)
    return rows


def hmmlearn(hmm: HMM, implementation: str):
    """The same model, but for the end of the sentence, which hmmlearn lacks."""
    from hmmlearn.hmm import CategoricalHMM

    logging.getLogger("hmmlearn").setLevel(logging.ERROR)
    peer = CategoricalHMM(len(hmm.tags), n_iter=1, init_params="", implementation=implementation)
    steps = np.exp(hmm.log_transition)
    peer.startprob_ = np.exp(hmm.log_start)
    peer.transmat_ = steps / steps.sum(axis=1, keepdims=True)
    peer.emissionprob_ = np.exp(hmm.log_emission)
    return peer
