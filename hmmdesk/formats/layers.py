"""Reading a document's lemmas, features, glosses and further tags from its stored source."""

from collections.abc import Collection, Iterator

from hmmdesk.errors import FileError
from hmmdesk.formats.catalogue import format_of
from hmmdesk.formats.core.context import SourceContext
from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.format import Format
from hmmdesk.formats.core.layers import Layer, LayerKind, Layers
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


def read_layers(document: Document) -> dict[Layer, list[str | None]]:
    """Those that the file names as such and has values in, but for its own tags."""
    return dict(_plain_layers(document, source_values(document), tuple(LayerKind)))


def _plain_layers(
    document: Document, values: SourceValues, kinds: Collection[LayerKind]
) -> Iterator[tuple[Layer, Cells]]:
    for column in values.plain_names():
        kind = values.kind_in(column)
        if kind is not None and kind in kinds and any(found := _layer(document, values, column)):
            yield Layer(column, kind), found


def read_context(document: Document) -> SourceContext:
    """Of the words that its source holds."""
    return source_values(document).context()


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
    more = target.unasked(own_layers(part)) if target.unasked else shown_layers(part, target)
    return TaggedDocument(part.document, part.tags, {**part.layers, **more})


def shown_layers(part: TaggedDocument, target: Format) -> Layers:
    return part.shown if target.takes_shown else {}


def own_layers(part: TaggedDocument) -> dict[Layer, Cells]:
    """The first layer of each kind that the part has none of: a shown one, else the source's.

    Tags stay behind, unless they are shown and named after a column of UD.
    """
    kinds = {LayerKind.FEATURES, LayerKind.LEMMA, LayerKind.GLOSS} - {o.kind for o in part.layers}
    values, own = source_values(part.document), dict[Layer, Cells]()
    for layer, shown in part.shown.items():
        if (layer.kind in kinds or layer.name.lower() in ("upos", "xpos")) and any(shown):
            own[layer] = list(shown)
            kinds.discard(layer.kind)
    taken = {values.find(layer.in_source) for layer in (*part.layers, *own)} if kinds else set()
    for layer, found in _plain_layers(part.document, values, kinds) if kinds else ():
        if layer.name not in taken and all(other.kind is not layer.kind for other in own):
            own[layer] = found
    return own
