"""What the window waits for, in a text of 100,000 words and in one of a million."""

import time
from dataclasses import replace
from itertools import pairwise

import numpy as np

from hmmdesk.engine.model.bundle_file import ModelBundle
from tests.benchmarks.engine.corpora import Corpus, head
from tests.benchmarks.engine.markdown import print_table
from tests.benchmarks.layers.pipeline import fit, timed
from tests.benchmarks.layers.treebanks import Sentence, analyses, words_of

_SENTENCES = 3


def _lengthened(sentences: list[Sentence], size: int) -> list[Sentence]:
    """Repeated up to `size` words, each time with its long words made new, as a text's would be."""
    text = list(sentences)
    for letter in "abcdefghijklmnopqrstuvwxyz"[: size // len(words_of(sentences))]:
        text += [
            [(letter + w[0], w[1], w[2], letter + w[3]) if len(w[0]) > 4 else w for w in sentence]
            for sentence in sentences
        ]
    return head(text, size)


def _measure(learner, earlier, values, training: float) -> list[str]:
    # A learner that has just been loaded has nothing in its cache.
    text, state = learner.text, learner.state()
    fresh, ranking = learner.load(state, text), []
    for first in np.linspace(0, len(text.lengths) - _SENTENCES, 100).astype(int):
        near = earlier.take(np.arange(text.starts[first], text.starts[first + _SENTENCES]))
        sentences = range(first, first + _SENTENCES)
        ranking.append([timed(fresh.rank, near, sentences)[1] for _ in range(2)])
    fresh, loading = timed(learner.load, state, text)
    polls = [time.process_time()]
    fresh.best(earlier, poll=lambda share: polls.append(time.process_time()))
    polls.append(time.process_time())
    # Changing the commonest form has the most words counted again.
    word = int(np.argmax(text.words == np.bincount(text.words).argmax()))
    corrected = np.arange(len(text.words)) == word
    codes = np.where(corrected, (values.codes + 1) % len(values.inventory), values.codes)
    values = replace(values, codes=codes, corrected=corrected)
    return [
        f"{training:.1f}",
        f"{1000 * timed(learner.recount, earlier, values)[1]:.0f}",
        f"{len(ModelBundle([b''], [state]).to_bytes()) / 1e6:.1f}",
        f"{loading:.1f}",
        " / ".join(f"{1000 * each:.1f}" for each in np.median(ranking, axis=0)),
        f"{polls[-1] - polls[0]:.1f}",
        f"{1000 * max(later - earlier for earlier, later in pairwise(polls)):.0f}",
    ]


def report(corpus: Corpus) -> None:
    rows = []
    for size, labelled in ((100_000, 100_000), (1_000_000, 1_000_000)):
        pipeline = fit(_lengthened(analyses(corpus.training_file), size), labelled)
        earlier, stored = pipeline.suggested, pipeline.stored
        for name, learner, values, seconds in (
            ("Features", pipeline.morphologizer, stored.bundles, pipeline.seconds[1]),
            ("Lemma", pipeline.lemmatizer, stored.lemmas, pipeline.seconds[2]),
        ):
            figures = _measure(learner, earlier, values, seconds)
            rows.append([f"{size:,}", f"{labelled:,}", name, *figures])
    header = [
        *("Words", "Labelled", "Layer", "Train (s)", "Recount (ms)", "Saved (MB)", "Load (s)"),
        *(
            f"Rank {_SENTENCES} sentences, first / again (ms)",
            "All words (s)",
            "Longest between polls (ms)",
        ),
    ]
    print_table(f"CPU time, {corpus.language}", header, rows)
