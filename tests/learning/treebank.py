"""A small, regular treebank, in which one value at a time can be made wrong."""

from itertools import product

from hmmdesk.formats import ReadOptions, parse_layers, read_bytes, read_layer
from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.learning.model.unsaved_project import state_of
from hmmdesk.project.state.layers import LayerEntry

NOUNS = ("garden", "window", "basket", "sailor", "harbour", "letter")
VERBS = ("paint", "open", "watch", "attach")
COLUMNS = ("form", "lemma", "upos", "xpos", "feats", "gloss")


def rows():
    """Sentences such as "the old garden painted windows .", as lists of `COLUMNS`."""
    for at, (noun, verb) in enumerate(product(NOUNS, VERBS)):
        for adjective, other in (("old", NOUNS[at % 6]), ("small", NOUNS[(at + 1) % 6])):
            yield [
                ["the", "the", "DET", "DT", "Definite=Def", "DEF"],
                [adjective, adjective, "ADJ", "JJ", "Degree=Pos", adjective],
                [noun, noun, "NOUN", "NN", "Number=Sing", noun],
                [f"{verb}ed", verb, "VERB", "VBD", "Tense=Past", f"{verb}.PST"],
                [f"{other}s", other, "NOUN", "NNS", "Number=Plur", f"{other}.PL"],
                [".", ".", "PUNCT", ".", "_", "."],
            ]


def conllu(changes=None):
    """`changes` has, by the number of a word in the text, its other values by column."""
    lines, word = [], 0
    for sentence in rows():
        for number, row in enumerate(sentence, 1):
            cells = dict(zip(COLUMNS, row, strict=True)) | (changes or {}).get(word, {})
            *first, gloss = cells.values()
            lines.append("\t".join([str(number), *first, "_", "_", "_", f"Gloss={gloss}"]))
            word += 1
        lines.append("")
    return "\n".join(lines) + "\n"


def gold(changes=None, layers="xpos,feats,lemma"):
    document = read_bytes(conllu(changes).encode(), "made-up.conllu", ReadOptions())
    later = {
        LayerEntry(layer.name, layer.kind): read_layer(document, layer.name)
        for layer in parse_layers(f"upos,{layers}")[1:]
    }
    return TrainingData("made-up", (TaggedText.of_document(document),)), later


def treebank(changes=None, layers="xpos,feats,lemma"):
    return state_of(*gold(changes, layers))
