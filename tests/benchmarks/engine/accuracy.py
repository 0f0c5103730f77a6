"""Accuracy, calibration and the cost of pruning, on the test files."""

from collections import defaultdict

import numpy as np

from hmmdesk.engine import Labels, Settings, Tagger, train
from hmmdesk.engine.tagger.tagger import tagger_state_of
from tests.benchmarks.engine import peers as others
from tests.benchmarks.engine.corpora import Corpus, head, tags_of, text_of
from tests.benchmarks.engine.markdown import print_table

SIZES = (1000, 5000, None)


def calibration_error(confidence, right) -> float:
    """The mean gap between confidence and accuracy, over ten bins of equal width."""
    bins = np.minimum((confidence * 10).astype(int), 9)
    return np.abs(np.bincount(bins, confidence - right)).sum() / len(right)


def _unpruned(tagger: Tagger, first: int):
    """The best tags from sentence `first` on, with every tag of every word in the lattice."""
    starts, tags = tagger.text.starts, []
    for at in range(first, len(starts) - 1, 10):
        bounds = starts[at : at + 11]
        words = np.arange(bounds[0], bounds[-1])
        free = np.full(len(words), -1)
        scores = tagger_state_of(tagger).decoder.emissions.rows(
            tagger_state_of(tagger).components.forms.of_word[words]
        )
        tags.append(
            tagger_state_of(tagger).decoder.rows(words, np.diff(bounds), free, scores, exact=True)[
                0
            ]
        )
    return np.concatenate(tags)


def _measure(corpus: Corpus, size: int | None, peers: bool) -> dict[str, float]:
    taught, gold = head(corpus.training, size), np.array(tags_of(corpus.test))
    text, known = text_of(corpus.training + corpus.test), tags_of(taught)
    labels = Labels.encode(known + [None] * (len(text.words) - len(known)))

    def right(tags):
        return np.array(labels.tagset)[tags[-len(gold) :]] == gold

    tagger = train(text, labels)
    tags, confidence = tagger.best(labels)
    saved = train(text_of(taught), Labels.encode(known)).model()
    plain = train(text, labels, Settings(plain=True))
    results = {
        "hmmdesk": right(tags).mean(),
        "hmmdesk, saved model": right(saved.tagger(text_of(corpus.test)).best()[0]).mean(),
        "hmmdesk --plain": right(plain.best(labels)[0]).mean(),
        "calibration": calibration_error(confidence[-len(gold) :], right(tags)),
        "pruning": right(_unpruned(tagger, len(corpus.training))).mean() - right(tags).mean(),
    }
    if peers:
        trained = {"CRFsuite": others.crfsuite(corpus, size), "NLTK TnT": others.tnt(taught)}
        for name, peer in trained.items():
            guessed = [tag for each in corpus.test for tag in peer.tag([word for word, _ in each])]
            results[name] = (np.array(guessed) == gold).mean()
    return results


def report(corpora: list[Corpus], peers: bool) -> None:
    results = defaultdict(dict)
    for corpus in corpora:
        for size in SIZES if corpus.column == "upos" else (None,):
            for name, value in _measure(corpus, size, peers).items():
                results[size, name][corpus] = value

    def row(size: int | None, name: str, scale: int, digits: int) -> list[str]:
        values = results[size, name]
        mean = np.mean([value for corpus, value in values.items() if corpus.column == "upos"])
        cells = (mean, *map(values.get, corpora))
        return ["" if cell is None else f"{cell * scale:.{digits}f}" for cell in cells]

    def label(size: int | None) -> str:
        return "all" if size is None else f"{size:,}"

    header = ["Mean (UPOS)", *(corpus.name for corpus in corpora)]
    taggers = [key for key in results if key[1] not in ("calibration", "pruning")]
    rows = [[label(size), name, *row(size, name, 100, 2)] for size, name in taggers]
    print_table("Accuracy (%)", ["Tagged words", "Tagger", *header], rows)
    for title, name, scale, digits in (
        ("Calibration error", "calibration", 1, 3),
        ("Cost of pruning (points of accuracy)", "pruning", 100, 2),
    ):
        rows = [[label(size), *row(size, name, scale, digits)] for size in SIZES]
        print_table(title, ["Tagged words", *header], rows)
