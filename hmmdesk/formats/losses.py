"""What a target format cannot hold of a document, said before it is written."""

from hmmdesk.formats.catalogue import FORMATS, format_of
from hmmdesk.formats.core.context import ContextKind, SourceContext
from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.format import Format
from hmmdesk.formats.core.layers import MORPHEMES, Layers
from hmmdesk.formats.core.patching import Tags
from hmmdesk.formats.layers import own_context, own_layers, read_layer, shown_layers, source_values
from hmmdesk.formats.reading_back import trial_anew, trial_in_place
from hmmdesk.translation import tr, trn

_KINDS = {
    ContextKind.HEADING: tr("headings"),
    ContextKind.REFERENCE: tr("references"),
    ContextKind.SPEAKER: tr("speakers"),
    ContextKind.TIME: tr("starting times"),
    ContextKind.TRANSLATION: tr("translations"),
    ContextKind.COMMENT: tr("comments"),
}


def losses(
    document: Document,
    tags: Tags,
    to: str,
    *,
    layers: Layers | None = None,
    shown: Layers | None = None,
    anew: bool = False,
) -> list[str]:
    """Whole sentences for the person."""
    source, target = format_of(document), FORMATS.get(to)
    if target is None:
        return []
    part, said = TaggedDocument(document, tags, layers or {}, shown or {}), []
    if target is source and source.in_place and not anew:
        if document.obstacle is None:
            return [
                *_unencodable(document, tags),
                *_left_out(part, source),
                *source.losses.in_place(part),
                *trial_in_place(part),
            ]
        if not source.exportable:
            return [cannot_be_written(document)]
        said.append(
            tr(
                "{obstacle} So {name} is written anew.",
                obstacle=document.obstacle,
                name=document.name,
            )
        )
    own = own_layers(part) if target.unasked else shown_layers(part, target)
    context = own_context(document) if target.takes_context else None
    whole = TaggedDocument(document, tags, {**part.layers, **own}, context=context)
    said += _only_in_source(whole) + target.losses.unasked(own)
    if not target.losses.keeps_spacing and not document.space_after[:-1].all():
        said.append(tr("Spacing is not kept: punctuation, for one, no longer clings to its word."))

    return said + target.losses.in_new_file(whole) + trial_anew(part, target)


def _only_in_source(part: TaggedDocument) -> list[str]:
    values = source_values(part.document)
    kept = {values.find(layer.in_source) for layer in part.layers} - {None}
    rules, context = format_of(part.document).losses, part.context
    lines = context.lines if context else ()
    if not (lost := rules.only_in_source(part.document, len(kept) + len(lines))):
        return []
    if context and (lines or context.groups or MORPHEMES in kept):
        return [
            tr(
                "Only words, tags and these are written: {kept}. The rest of the source's {parts} "
                "is left out.",
                kept=", ".join([*(layer.name for layer in part.layers), *_named(context)]),
                parts=rules.beyond_context or tr("content"),
            )
        ]
    if not part.layers:
        return [tr("Only words and tags are written, without the source's {parts}.", parts=lost)]
    return [
        tr(
            "Only words, tags and these layers are written: {layers}. The rest of the source's "
            "{parts} is left out.",
            layers=", ".join(layer.name for layer in part.layers),
            parts=lost,
        )
    ]


def _named(context: SourceContext) -> list[str]:
    kinds = {line.kind for line in context.lines}
    names = [name for kind, name in _KINDS.items() if kind in kinds]
    return names + [tr("multiword tokens")] * any(last > first for first, last, _ in context.groups)


def cannot_be_written(document: Document) -> str:
    """For a document with an obstacle, in a format that is only ever written in place."""
    title = format_of(document).title
    return tr(
        "{obstacle} So it cannot be written as {title}: undo that edit, or choose another format.",
        obstacle=document.obstacle,
        title=title,
    )


def _left_out(part: TaggedDocument, format: Format) -> list[str]:
    document, tags, said = part.document, part.tags, []
    places = [] if format.untaggable is None else format.untaggable(document).nonzero()[0].tolist()
    if lost := [at for at in places if tags[at] not in (None, document.tags[at])]:
        said.append(
            trn(
                "{format} has no place for a tag on '{word}', so {count} tag is left out.",
                "{format} has no place for tags on '{word}' and its like, so {count} are left out.",
                len(lost),
                format=format.title,
                word=document.words[lost[0]],
            )
        )
    for layer, values in part.layers.items() if places else ():
        old = read_layer(document, layer.in_source, required=False)
        if lost := [at for at in places if values[at] not in (None, "", old[at])]:
            said.append(
                tr(
                    "{format} has no place for the layer '{layer}' on '{word}' and its like, so "
                    "it is left out there.",
                    format=format.title,
                    layer=layer.name,
                    word=document.words[lost[0]],
                )
            )
    return said


def _unencodable(document: Document, tags: Tags) -> list[str]:
    encoding = document.source.options.encoding or "utf-8"
    if encoding.startswith("utf") or format_of(document).losses.escapes_letters:
        return []
    new = set(filter(None, tags)).difference(document.tags)
    return [
        tr(
            "{name} is in {encoding}, which cannot hold the tag '{tag}': choose another format.",
            name=document.name,
            encoding=encoding,
            tag=tag,
        )
        for tag in sorted(new)
        if tag.encode(encoding, "ignore").decode(encoding) != tag
    ]
