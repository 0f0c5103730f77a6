"""What the learners are compared with. Each trains, and returns what analyses sentences."""

from collections import Counter, defaultdict

from tests.benchmarks.layers.treebanks import Sentence, Word, words_of


def commonest(taught: list[Sentence]):
    """Each form's commonest analysis. A new form is its own lemma, and like most rare forms."""
    seen = defaultdict(Counter)
    for form, *analysis in words_of(taught):
        seen[form][tuple(analysis)] += 1
    best = {form: counts.most_common(1)[0][0] for form, counts in seen.items()}
    rare = Counter(best[form][:2] for form, counts in seen.items() if counts.total() == 1)
    usual = rare.most_common(1)[0][0]

    def analyse(sentences: list[Sentence]) -> list[Word]:
        forms = (word[0] for word in words_of(sentences))
        return [(form, *best.get(form, best.get(form.lower(), (*usual, form)))) for form in forms]

    return analyse


def udpipe(taught: list[Sentence], folder):
    """UDPipe 1's default tagger, with 10 iterations. Its model is written to `folder`."""
    from ufal import udpipe

    def convert(sentence: Sentence, labelled: bool):
        converted = udpipe.Sentence()
        for form, tag, bundle, lemma in sentence:
            word = converted.addWord(form)
            if labelled:
                word.upostag, word.feats, word.lemma = tag, bundle * (bundle != "_"), lemma
        return converted

    training, error = udpipe.Sentences(), udpipe.ProcessingError()
    for sentence in taught:
        training.push_back(convert(sentence, True))
    options = ("none", "iterations=10", "none")
    data = udpipe.Trainer.train("morphodita_parsito", training, udpipe.Sentences(), *options, error)
    if error.occurred():
        raise RuntimeError(error.message)
    path = folder / "model.udpipe"
    path.write_bytes(data)
    model = udpipe.Model.load(str(path))

    def analyse(sentences: list[Sentence]) -> list[Word]:
        words = []
        for sentence in sentences:
            converted = convert(sentence, False)
            model.tag(converted, model.DEFAULT)
            words += [(w.form, w.upostag, w.feats or "_", w.lemma) for w in converted.words][1:]
        return words

    return analyse
