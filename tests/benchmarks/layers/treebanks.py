"""Words with their tags, bundles and lemmas, and how guesses at them are scored."""

from functools import cache
from pathlib import Path

import numpy as np

Word = tuple[str, str, str, str]
"""Form, UPOS, features and lemma, with `_` for an empty cell."""
Sentence = list[Word]
MEASURES = ("UPOS", "Features", "Lemma", "All three")


@cache
def analyses(path: Path) -> list[Sentence]:
    """The sentences of a CoNLL-U file, without multiword tokens and empty nodes."""
    sentences = []
    for block in path.read_text("utf-8").strip().split("\n\n"):
        rows = (line.split("\t") for line in block.split("\n"))
        sentences.append([(row[1], row[3], row[5], row[2]) for row in rows if row[0].isdigit()])
    return sentences


def words_of(sentences: list[Sentence]) -> list[Word]:
    return [word for sentence in sentences for word in sentence]


def compare(guesses: list[Word], gold: list[Word]):
    """(3, words): whether the tag, bundle and lemma are right; and which words have a lemma."""
    right = [
        (ours[1] == its[1], set(ours[2].split("|")) == set(its[2].split("|")), ours[3] == its[3])
        for ours, its in zip(guesses, gold, strict=True)
    ]
    return np.array(right).T, np.array([word[3] != "_" for word in gold])


def accuracies(guesses: list[Word], gold: list[Word]) -> dict[str, float]:
    """Where the treebank gives no lemma, a word is scored on its tag and bundle alone."""
    (tag, bundle, lemma), earlier = compare(guesses, gold)
    shares = (tag, bundle, lemma[earlier], tag & bundle & (lemma | ~earlier))
    return {name: each.mean() for name, each in zip(MEASURES, shares, strict=True)}
