"""A project with features and lemmas, from its import to its export."""

from collections.abc import Iterator
from pathlib import Path

from hmmdesk.formats import LayerKind, read_file, read_layer
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.project import new_project
from hmmdesk.project.state.layers import LayerEntry
from hmmdesk.self_test.driver import Driver
from hmmdesk.self_test.verdict import expect
from hmmdesk.self_test.work import export

_LAYERS = (LayerEntry("feats", LayerKind.FEATURES), LayerEntry("lemma", LayerKind.LEMMA))
_NOUNS = ("boat", "road", "shop", "wall", "field", "river", "town", "hill")
_NEW = "carts"
_SUGGESTED = {"feats": "Number=Plur", "lemma": "cart"}
_HERS = "wagon"


def steps(driver: Driver, folder: Path) -> Iterator[str]:
    driver.choose("close")
    driver.window.features.projects.open([_make_project(folder)])
    driver.until(lambda: driver.window.is_open or driver.messages, "the project with layers")
    driver.rest()
    editor = driver.window.workspace.editor
    word = editor.corpus.word_count - 1
    for layer in editor.state.corrected[1:]:
        editor.go_to(word, line=layer.id)
        line = editor.line_suggestions
        best = [line.tag(option.tag_id) for option in line.alternatives(word)[:1]]
        names = [tag.name for tag in best if tag]
        expect(names == [_SUGGESTED[layer.name]], f"For {layer.name} the model suggests {names}.")
    yield "Imported a file with layers, and the model suggested a new word's features and lemma"

    editor.set_value(_HERS)
    driver.rest()
    exported = folder / "exported-layers.conllu"
    export(driver, exported)
    lemma = read_layer(read_file(exported), "lemma")[word]
    expect(lemma == _HERS, f"The export has the lemma {lemma}, and not {_HERS}.")
    yield "Gave it another lemma, and found that in the export"


def _make_project(folder: Path) -> Path:
    rows = [(noun, noun, "NOUN", "Number=Sing") for noun in _NOUNS]
    rows += [(f"{noun}s", noun, "NOUN", "Number=Plur") for noun in _NOUNS]
    rows.append((_NEW, "_", "NOUN", "_"))
    source, path = folder / "nouns.conllu", folder / "nouns.hmmdesk"
    lines = (f"1\t{row[0]}\t{row[1]}\t{row[2]}\t_\t{row[3]}\t_\t_\t_\t_\n\n" for row in rows)
    source.write_text("".join(lines), "utf-8")
    document = read_file(source)
    layers = {entry: read_layer(document, entry.name) for entry in _LAYERS}
    with new_project(path) as project:
        project.add_documents([Incoming(document, True, layers=layers)])
    return path
