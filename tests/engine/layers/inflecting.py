"""A small made-up language with case and number, and a gloss for each stem."""

import random
from dataclasses import dataclass
from itertools import product

import numpy as np

from hmmdesk.engine import Text
from hmmdesk.engine.layers import EarlierLayers, LayerValues

STEMS = ["".join(each) for each in product("bdgklm", "aeiou", ("rt", "nd", "sk", "lp"))]
NOUN_ENDINGS = {
    "a": "Case=Nom|Number=Sing",
    "ai": "Case=Nom|Number=Plur",
    "um": "Case=Acc|Number=Sing",
    "ums": "Case=Acc|Number=Plur",
}
Word = tuple[str, str | None, str | None, str | None, str | None]
"""Form, tag, bundle, lemma and gloss."""


def noun(stem: str, ending: str) -> Word:
    return stem + ending, "NOUN", NOUN_ENDINGS[ending], stem + "a", stem.upper()


def verb(stem: str, past: bool) -> Word:
    form, tense = (f"ze{stem}it", "Past") if past else (f"{stem}it", "Pres")
    return form, "VERB", f"Tense={tense}", stem + "on", stem.upper()


def sentences(count: int, stems=STEMS[::2], seed: int = 0) -> list[list[Word]]:
    """The article `ta` shows its case and number only through its place and its noun."""
    chance, made = random.Random(seed), []
    for _ in range(count):
        subject, target = (
            noun(chance.choice(stems), chance.choice(endings))
            for endings in (("a", "ai"), ("um", "ums"))
        )
        made.append(
            [
                ("Ta", "DET", subject[2], "ta", "the"),
                subject,
                verb(chance.choice(stems), chance.random() < 0.5),
                ("ta", "DET", target[2], "ta", "the"),
                target,
                (".", "PUNCT", "", ".", ""),
            ]
        )
    return made


@dataclass(frozen=True)
class Sample:
    text: Text
    tags: LayerValues
    bundles: LayerValues
    lemmas: LayerValues
    glosses: LayerValues

    @staticmethod
    def of(made: list[list[Word]]) -> "Sample":
        forms, *layers = ([word[at] for each in made for word in each] for at in range(5))
        return Sample(Text.encode(forms, [*map(len, made)]), *map(LayerValues.encode, layers))

    @property
    def earlier(self) -> EarlierLayers:
        return EarlierLayers(self.tags, self.bundles, self.lemmas)

    def rank(self, learner, sentence: int):
        words = np.arange(*self.text.starts[sentence : sentence + 2])
        return learner.rank(self.earlier.take(words), [sentence])


def without(values: LayerValues, words) -> LayerValues:
    codes = values.codes.copy()
    codes[words] = -1
    return LayerValues(values.inventory, codes, codes >= 0)


def changed(values: LayerValues, word: int, value: str) -> LayerValues:
    decoded = values.decode()
    decoded[word] = value
    return LayerValues.encode(decoded)
