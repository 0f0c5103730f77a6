"""What a target format cannot hold of a document, said before it is written."""

from hmmdesk.formats.catalogue import FORMATS, format_of
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.format import Format
from hmmdesk.formats.core.patching import Tags
from hmmdesk.formats.reading_back import misread_anew, misread_in_place
from hmmdesk.translation import tr, trn


def losses(document: Document, tags: Tags, to: str, *, anew: bool = False) -> list[str]:
    """Whole sentences for the person."""
    source, target = format_of(document), FORMATS.get(to)
    if target is None:
        return []
    said = []
    if target is source and source.in_place and not anew:
        if document.obstacle is None:
            return [
                *_unencodable(document, tags),
                *_left_out(document, tags, source),
                *source.losses.in_place(document, tags),
                *misread_in_place(document, tags),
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
    if lost := source.losses.only_in_source(document):
        said.append(
            tr("Only words and tags are written, without the source's {parts}.", parts=lost)
        )
    if not target.losses.keeps_spacing and not document.space_after[:-1].all():
        said.append(tr("Spacing is not kept: punctuation, for one, no longer clings to its word."))

    return said + target.losses.in_new_file(document, tags) + misread_anew(document, tags, target)


def cannot_be_written(document: Document) -> str:
    """For a document with an obstacle, in a format that is only ever written in place."""
    title = format_of(document).title
    return tr(
        "{obstacle} So it cannot be written as {title}: choose another format.",
        obstacle=document.obstacle,
        title=title,
    )


def _left_out(document: Document, tags: Tags, format: Format) -> list[str]:
    places = [] if format.untaggable is None else format.untaggable(document).nonzero()[0].tolist()
    if not (lost := [at for at in places if tags[at] not in (None, document.tags[at])]):
        return []
    return [
        trn(
            "{format} has no place for a tag on '{word}', so {count} tag is left out.",
            "{format} has no place for tags on '{word}' and its like, so {count} are left out.",
            len(lost),
            format=format.title,
            word=document.words[lost[0]],
        )
    ]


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
