"""Accuracy, calibration and training time, with every layer predicted."""

from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from tests.benchmarks.engine.accuracy import calibration_error
from tests.benchmarks.engine.corpora import Corpus, head
from tests.benchmarks.engine.markdown import print_table
from tests.benchmarks.layers import peers
from tests.benchmarks.layers.pipeline import fit, timed
from tests.benchmarks.layers.treebanks import (
    MEASURES,
    Sentence,
    accuracies,
    analyses,
    compare,
    words_of,
)

SIZES = (1000, 5000, 20_000)
_SCORED = 10_000
_TAIL = 3500
_CALIBRATION, _SECONDS = "Calibration error", "Training (CPU seconds)"


def _split(corpus: Corpus, tuning: bool) -> tuple[list[Sentence], list[Sentence]]:
    """The sentences to learn from, and those to score."""
    training = analyses(corpus.training_file)
    if tuning and len(corpus.files) < 3:
        tail = len(head(training[::-1], _TAIL))
        return training[:-tail], training[-tail:]
    return training, head(analyses(corpus.files[1] if tuning else corpus.test_file), _SCORED)


def _measure(training: list[Sentence], test: list[Sentence], size: int, udpipe: bool):
    """Each result after its table's title and its row's name."""
    taught, gold = head(training, size), words_of(test)
    pipeline = fit(training + test, len(words_of(taught)))
    ours = pipeline.suggested.take(np.arange(-len(gold), 0))
    columns = (layer.decode() for layer in (ours.tags, ours.bundles, ours.lemmas))
    guesses = {
        "hmmdesk": [
            (word[0], tag, bundle or "_", lemma)
            for word, tag, bundle, lemma in zip(gold, *columns, strict=True)
        ],
        "Commonest analysis": peers.commonest(taught)(test),
    }
    (_, bundle, lemma), earlier = compare(guesses["hmmdesk"], gold)
    yield _CALIBRATION, "Features", calibration_error(ours.bundles.confidence, bundle)
    yield _CALIBRATION, "Lemma", calibration_error(ours.lemmas.confidence[earlier], lemma[earlier])
    yield _SECONDS, "hmmdesk, features and lemma", sum(pipeline.seconds[1:])
    yield _SECONDS, "hmmdesk, with the tagger", sum(pipeline.seconds)
    if udpipe:
        with TemporaryDirectory() as folder:
            analyse, seconds = timed(peers.udpipe, taught, Path(folder))
        guesses["UDPipe 1"] = analyse(test)
        yield _SECONDS, "UDPipe 1", seconds
    for name, guessed in guesses.items():
        for measure, share in accuracies(guessed, gold).items():
            yield f"{measure} (%)", name, 100 * share


def report(corpora: list[Corpus], udpipe: bool, tuning: bool) -> None:
    tables = defaultdict(lambda: defaultdict(list))
    for corpus in corpora:
        for size in SIZES:
            for title, name, value in _measure(*_split(corpus, tuning), size, udpipe):
                tables[title][size, name].append(value)
    header = ["Labelled words", "", "Mean", *(corpus.language for corpus in corpora)]
    digits = {**{f"{measure} (%)": 1 for measure in MEASURES}, _CALIBRATION: 3, _SECONDS: 2}
    for title, places in digits.items():
        rows = [
            [f"{size:,}", name, *(f"{cell:.{places}f}" for cell in (np.mean(values), *values))]
            for (size, name), values in tables[title].items()
        ]
        print_table(title, header, rows)
    if udpipe:
        _compare_with_udpipe(tables)


def _compare_with_udpipe(tables) -> None:
    rows = []
    for measure in MEASURES:
        table = tables[f"{measure} (%)"]
        leads = np.array([np.subtract(table[n, "hmmdesk"], table[n, "UDPipe 1"]) for n in SIZES])
        rows.append([measure, f"{(leads > 0).sum()} of {leads.size}", f"{leads.min():.1f}"])
    print_table("Against UDPipe 1", ["", "Ahead in", "Smallest lead"], rows)
    seconds, rows = tables[_SECONDS], []
    for size in SIZES:
        theirs, ours = seconds[size, "UDPipe 1"], seconds[size, "hmmdesk, with the tagger"]
        ratios = sum(theirs) / sum(ours), np.divide(theirs, ours).min()
        rows.append([f"{size:,}", *(f"{ratio:.1f}" for ratio in ratios)])
    print_table("UDPipe's training time over ours", ["Labelled words", "In all", "Least"], rows)
