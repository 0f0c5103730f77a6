"""A made-up language whose features and lemmas follow from its endings."""

import random

LEMMA, UPOS, XPOS, FEATS, MISC = 2, 3, 4, 5, 9
_STEMS = "dan bel tor vim sag rup nek fol gut hem".split()
_NOUNS = (("o", "Ns", "Number=Sing"), ("as", "Np", "Number=Plur"))
_VERBS = (("as", "Vp", "Tense=Pres|VerbForm=Fin"), ("is", "Vd", "Tense=Past"))


def treebank(sentences, seed=0, stems=_STEMS):
    chance, text = random.Random(seed), ""
    for _ in range(sentences):
        noun, verb = chance.choice(stems[::2]), chance.choice(stems[1::2])
        (number, *of_noun), (tense, *of_verb) = chance.choice(_NOUNS), chance.choice(_VERBS)
        words = (
            ("la", "la", "DET", "D", "_", "the"),
            (noun + number, noun, "NOUN", *of_noun, noun.upper()),
            (verb + tense, f"{verb}i", "VERB", *of_verb, verb.upper()),
            (".", ".", "PUNCT", "F", "_", "."),
        )
        for at, (*fields, gloss) in enumerate(words, 1):
            text += "\t".join([str(at), *fields, "_", "_", "_", f"Gloss={gloss}"]) + "\n"
        text += "\n"
    return text


def blanked(text, *columns):
    rows = (enumerate(line.split("\t")) for line in text.split("\n"))
    return "\n".join("\t".join("_" if at in columns else one for at, one in row) for row in rows)


def cells(text, column):
    return [line.split("\t")[column] for line in text.splitlines() if "\t" in line]
