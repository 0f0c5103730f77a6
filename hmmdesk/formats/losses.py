"""What a target format cannot hold of a document, said before it is written."""

from collections.abc import Callable

from hmmdesk.formats.catalogue import FORMATS, Format
from hmmdesk.formats.conllu import write
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.encoding import transcode
from hmmdesk.formats.core.patching import Tags, changed_words, source_text
from hmmdesk.formats.core.tag_shapes import UNIVERSAL
from hmmdesk.formats.delimited import read
from hmmdesk.formats.inline import read as inline
from hmmdesk.formats.reading_back import misread_anew, misread_in_place
from hmmdesk.formats.tables.headings import HEADING
from hmmdesk.progress import count_in_runs
from hmmdesk.translation import tr, trn

_ONLY_IN_SOURCE = {
    "conllu": tr(
        "comments, ranges, empty nodes and other columns (lemmas, features, dependencies)"
    ),
    "vertical": tr("markup and other columns"),
    "xlsx": tr("other columns, other sheets and formatting"),
    "tei": tr("markup, header and other attributes"),
    "flextext": tr("morphemes, glosses and translations"),
    "elan": tr("times, speakers and other tiers"),
    "webanno": tr("offsets and other layers"),
    "docx": tr("formatting and paragraphs"),
    "markup": tr("markup"),
    "cells": tr("rows and other columns"),
}
_KEEPS_SPACING = ("conllu", "vertical")
_GUARDED_TAGS = tr(
    "Some tags get an apostrophe in front, so that a spreadsheet does not take them for formulas. "
    "hmmdesk removes it when it reads the file."
)


def losses(document: Document, tags: Tags, to: str, *, anew: bool = False) -> list[str]:
    """Whole sentences for the person."""
    source, target = FORMATS[document.source.options.format or "text"], FORMATS.get(to)
    if target is None:
        return []
    said = []
    if target is source and source.in_place and not anew:
        if document.obstacle is None:
            return [
                *_unencodable(document, tags),
                *_left_out(document, tags, source),
                *_formula_tags(document, tags),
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
    if lost := _ONLY_IN_SOURCE.get(source.name) or _other_columns(document):
        said.append(
            tr("Only words and tags are written, without the source's {parts}.", parts=lost)
        )
    if to not in _KEEPS_SPACING and not document.space_after[:-1].all():
        said.append(tr("Spacing is not kept: punctuation, for one, no longer clings to its word."))

    def word_changed_by(spell: Callable[[str], str]) -> str:
        return next((word for word in count_in_runs(document.words) if spell(word) != word), "")

    counts = count_in_runs(tags)
    if to == "conllu":
        upos, xpos = write.tag_columns(counts, None)
        if xpos:
            odd = next(tag for tag, _ in counts.most_common() if tag and tag not in UNIVERSAL)
            said.append(
                tr(
                    "Tags such as '{tag}' are not Universal, so the tags of {name} go to XPOS, "
                    "and the Universal ones to UPOS too.",
                    tag=odd,
                    name=document.name,
                )
                if upos
                else tr(
                    "Tags such as '{tag}' are not Universal, so the tags of {name} go to XPOS, "
                    "and UPOS stays empty.",
                    tag=odd,
                    name=document.name,
                )
            )
        if word := word_changed_by(write.spell_word):
            said.append(
                tr(
                    "Words such as '{word}' are normalised (Unicode NFC, single spaces), as "
                    "CoNLL-U requires.",
                    word=word,
                )
            )
    if to == "inline" and (word := word_changed_by(inline.spell_word)):
        said.append(tr("Words such as '{word}' are written with _ for the space.", word=word))
    if to in ("csv", "tsv"):
        word = word_changed_by(read.guard)
        if word or any(tag and read.guard(tag) != tag for tag in counts):
            said.append(
                tr(
                    "Words such as '{word}' get an apostrophe in front, so that a spreadsheet "
                    "does not take them for formulas. hmmdesk removes it when it reads the file.",
                    word=word,
                )
                if word
                else _GUARDED_TAGS
            )
    for tag in filter(None, counts):
        spaced = len(tag.split()) > 1 and to in ("conllu", "inline")
        if spaced or (to == "inline" and "/" in tag):
            said.append(
                tr(
                    "{format} cannot hold the tag '{tag}': choose another format.",
                    format=target.title,
                    tag=tag,
                )
            )
    return said + misread_anew(document, tags, target)


def cannot_be_written(document: Document) -> str:
    """For a document with an obstacle, in a format that is only ever written in place."""
    title = FORMATS[document.source.options.format or "text"].title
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
    """XML and JSON can spell any letter in any encoding."""
    options = document.source.options
    encoding = options.encoding or "utf-8"
    if encoding.startswith("utf") or options.format in ("tei", "flextext", "jsonl", "json"):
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


def _formula_tags(document: Document, tags: Tags) -> list[str]:
    """A TSV file without a heading is read as columns, in which an apostrophe guards nothing."""
    format = document.source.options.format
    opens_as_table = format == "columns" and document.name.lower().endswith((".tsv", ".tab"))
    if format not in ("csv", "tsv") and not opens_as_table:
        return []
    new = {tags[at] or "" for at in changed_words(document, tags).data}
    guard = read.tag_guard(document, source_text(document).body)
    tag = next((tag for tag in sorted(new) if guard(tag) != tag), None)
    if tag and opens_as_table:
        return [tr("A spreadsheet would take tags such as '{tag}' for formulas.", tag=tag)]
    return [_GUARDED_TAGS] if tag else []


def _other_columns(document: Document) -> str | None:
    """Judged by the first sentence, which is enough for a table."""
    source = document.source
    if source.options.format == "inline":
        return tr("other fields") if source.options.word_column else None
    start, end = source.extents[0].tolist()
    # No encoding takes more than four times the bytes of UTF-8.
    text = transcode(source.data[: 4 * end + 4], source.options.encoding or "utf-8").body[start:end]
    if source.options.format in ("jsonl", "json"):
        return tr("other fields") if text.count(b'":') > 2 else None
    if source.options.format not in ("columns", "csv", "tsv"):
        return None
    grid = read.grid_of(text, source.options.separator or "\t")
    own = read.has_own_heading(source.data.removeprefix(b"\xef\xbb\xbf"))
    return tr("other columns") if grid.widths.min() > (len(HEADING) if own else 2) else None
