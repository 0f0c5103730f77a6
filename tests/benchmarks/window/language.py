"""A seeded text of any length, whose vocabulary grows with it."""

from itertools import pairwise

import numpy as np

OPEN = ("NOUN", "VERB", "ADJ", "PROPN", "ADV")
CLOSED = ("DET", "ADP", "PRON", "AUX", "CCONJ", "SCONJ", "PART", "NUM", "INTJ", "SYM", "X")
TAGS = (*OPEN, *CLOSED, "PUNCT")
SYLLABLES = [first + second for first in "bdfgklmnprstvzŋ" for second in "aeiouɛ"]

_USE = np.array([20, 13, 7, 6, 5, 9, 10, 8, 5, 3, 2, 3, 2, 0.5, 0.3, 0.3])
_ZIPF = 1.28
_CLOSED_WORDS = 14
_CLITIC_EVERY = 50


def sentences(words, seed=0):
    """Lists of (form, tag, lemma, features).

    Stems follow Zipf's law, and so their number follows Heaps'.
    """
    chance = np.random.default_rng(0)
    follows = chance.dirichlet(np.full(len(_USE), 0.6), len(_USE)) * _USE
    follows = (follows / follows.sum(1, keepdims=True)).cumsum(1)
    # The open classes share stems and some suffixes, so that many words are ambiguous.
    suffixes = chance.choice(["", "", *SYLLABLES[::7]], (len(OPEN), 3)).tolist()
    chance = np.random.default_rng(seed + 1)
    choices = np.stack([row.searchsorted(chance.random(words)) for row in follows], 1)
    stems, endings = chance.zipf(_ZIPF, words).tolist(), chance.integers(0, 3, words).tolist()
    tokens, tag = [], 0
    for at, (stem, ending) in enumerate(zip(stems, endings, strict=True)):
        tag = int(choices[at, tag])
        if tag < len(OPEN):
            lemma = _spell(stem % 10**7 + 200)
            form = lemma + suffixes[tag][ending]
            features = f"Case=C{ending}|Gender=G{stem % 3}|Number=N{at // 7 % 2}"
        else:
            form = lemma = _spell(tag * (_CLOSED_WORDS - 3) + stem % _CLOSED_WORDS)
            features = f"Type=T{stem % 4}" if tag % 2 else "_"
        tokens.append((form.title() if TAGS[tag] == "PROPN" else form, TAGS[tag], lemma, features))
    ends = chance.integers(5, 30, words).cumsum()
    for start, stop in pairwise([0, *ends[ends < words - 1].tolist(), words]):
        (form, *first), *rest = tokens[start : stop - 1]
        yield [(form.title(), *first), *rest, (".", "PUNCT", ".", "_")]


def write_texts(words, treebank, plain, layers=False):
    """The same words as CoNLL-U, with tags in every other run of five sentences, and as text.

    There a few sentences have a clitic after "=", for tokenising again. With `layers`, the tagged
    sentences have lemmas and features too.
    """
    with treebank.open("w", encoding="utf-8") as rows, plain.open("w", encoding="utf-8") as lines:
        for number, sentence in enumerate(sentences(words), 1):
            text = " ".join(form for form, *_ in sentence)
            lines.write(text if number % _CLITIC_EVERY else text.replace(" ", "=", 1))
            lines.write(" " if number % 6 else "\n\n")
            rows.write(f"# sent_id = {number}\n# text = {text}\n")
            for at, (form, *analysis) in enumerate(sentence, 1):
                tag, lemma, features = analysis if number // 5 % 2 else "___"
                lemma, features = (lemma, features) if layers else (form.lower(), "_")
                cells = at, form, lemma, tag, "_", features, at - 1, "dep" if at > 1 else "root"
                rows.write("\t".join(map(str, cells)) + "\t_\t_\n")
            rows.write("\n")


def _spell(number):
    number, last = divmod(number, len(SYLLABLES))
    return (_spell(number) if number else "") + SYLLABLES[last]
