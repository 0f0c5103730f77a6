"""Reading a document's lemmas, features, glosses and further tags from its stored source."""

from collections.abc import Collection

from hmmdesk.errors import FileError
from hmmdesk.formats.catalogue import format_of
from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.format import Format
from hmmdesk.formats.core.layers import Layer, LayerKind
from hmmdesk.formats.core.values import Cells, SourceValues
from hmmdesk.translation import tr


def read_layer(document: Document, name: str, *, required: bool = True) -> list[str | None]:
    """A value for each word: `None` is undecided, and "" is no value.

    If the file lacks the column, that is a `FileError`, unless it is not `required`.
    """
    values = source_values(document)
    column = values.find(name)
    if column is None and required:
        names = ", ".join(values.names())
        cause = (
            tr("it has no column '{name}'. It has: {names}.", name=name, names=names)
            if names
            else tr("it has no column '{name}', nor any other.", name=name)
        )
        raise FileError(document.name, cause)
    if column is None:
        return [None] * len(document.words)
    return (
        list(document.tags) if column == values.tag_column() else _layer(document, values, column)
    )


def read_layers(
    document: Document, kinds: Collection[LayerKind] = tuple(LayerKind)
) -> dict[Layer, list[str | None]]:
    """Those that the file names as such and has values in, but for its own tags."""
    values = source_values(document)
    named = ((column, values.kind_in(column)) for column in values.plain_names())
    layers = {
        Layer(column, kind): _layer(document, values, column)
        for column, kind in named
        if kind is not None and kind in kinds
    }
    return {layer: found for layer, found in layers.items() if any(found)}


def source_values(document: Document) -> SourceValues:
    while document.unedited:
        document = document.unedited.document
    return format_of(document).values(document)


def _layer(document: Document, values: SourceValues, column: str) -> Cells:
    if document.unedited is None:
        return values.layer(column)
    old = _layer(document.unedited.document, values, column)
    origins = document.unedited.origins.tolist()
    # Of a word that was split, only the first part keeps the value.
    return [
        None if at == before else old[at]
        for before, at in zip([-1, *origins], origins, strict=False)
    ]


def with_own_layers(part: TaggedDocument, target: Format) -> TaggedDocument:
    """For a new file: with the source's lemmas, features and glosses, if it takes them unasked."""
    if target.unasked is None:
        return part
    return TaggedDocument(
        part.document, part.tags, {**part.layers, **target.unasked(own_layers(part))}
    )


def own_layers(part: TaggedDocument) -> dict[Layer, Cells]:
    """The source's first layer of each kind that the part has none of. Tags stay behind."""
    kinds = {LayerKind.FEATURES, LayerKind.LEMMA, LayerKind.GLOSS} - {o.kind for o in part.layers}
    found = read_layers(part.document, kinds) if kinds else {}
    firsts = {layer.kind: layer for layer in reversed(found)}
    return {layer: values for layer, values in found.items() if layer in firsts.values()}
