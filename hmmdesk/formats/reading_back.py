"""Whether what is about to be written would be read back as it is.

Columns and running text have no way to escape a word, and whether `#`, `EOS` or `<s>` is a word
there depends on the rest of the file. So the file is written and read on trial. It is also written
on trial if there are layers, since what fits there depends on the column that each one gets.
"""

from collections.abc import Callable
from itertools import zip_longest

from hmmdesk.errors import FileError
from hmmdesk.formats.catalogue import format_of
from hmmdesk.formats.core.document import Document, ReadOptions, TaggedDocument
from hmmdesk.formats.core.format import Format
from hmmdesk.formats.core.patching import Tags, UnfitValue
from hmmdesk.formats.core.spans import Memo, mapped
from hmmdesk.formats.core.writer import ExportJob, may_differ
from hmmdesk.formats.layers import source_values
from hmmdesk.formats.read import read_bytes
from hmmdesk.progress import runs, unwatched
from hmmdesk.translation import tr


def trial_anew(part: TaggedDocument, format: Format) -> list[str]:
    """Warnings, if a new file would be refused, or misread by someone who gives no options."""
    if not (format.losses.may_be_misread or part.layers) or (render := format.render) is None:
        return []
    words = part.document.words
    if format.losses.spell_word:
        words = mapped(Memo(format.losses.spell_word).__getitem__, words)
    export = ExportJob([part], None, unwatched)
    return _warnings(lambda: render(export), ReadOptions(), format, words, part)


def trial_in_place(part: TaggedDocument) -> list[str]:
    """The same for the source, in which a new tag may turn a row into a comment or a mark."""
    document, format = part.document, format_of(part.document)
    needed = (format.losses.may_be_misread or part.layers) and may_differ(part)
    if not needed or (patch := format.patch) is None:
        return []
    options = document.source.options
    return _warnings(lambda: patch(part, unwatched), options, format, document.words, part)


def _warnings(
    write: Callable[[], bytes],
    options: ReadOptions,
    format: Format,
    words: list[str],
    part: TaggedDocument,
) -> list[str]:
    try:
        data = write()
    except UnfitValue as unfit:
        return [
            tr(
                "{format} cannot hold the value '{value}' of the layer '{layer}': choose another "
                "format.",
                format=format.title,
                value=unfit.value,
                layer=unfit.layer.name,
            )
        ]
    except FileError:
        return []  # The export itself refuses that tag by name.
    if not format.losses.may_be_misread:
        return []
    tags = part.tags
    try:
        again = read_bytes(data, f"trial{format.extensions[0]}", options)
        at = min(_first_difference(words, again.words), _first_difference(tags, again.tags))
        if at == len(words) == len(again.words):
            return _unnamed(again, part)
    except FileError:
        at = 0
    at = min(at, len(words) - 1)
    return [
        tr(
            "In {format}, '{word}' with the tag '{tag}' would not be read back as it is. CoNLL-U, "
            "CSV and JSON lines can hold it.",
            format=format.title,
            word=words[at],
            tag=tags[at] or "_",
        )
    ]


def _unnamed(again: Document, part: TaggedDocument) -> list[str]:
    values = source_values(again)
    return [
        tr(
            "The file does not name its columns. To read the layer '{layer}' from it, give its "
            "column's number.",
            layer=layer.name,
        )
        for layer, given in part.layers.items()
        if any(given) and values.find(layer.name) is None
    ]


def _first_difference(one: Tags, other: Tags) -> int:
    """The length of the two if they are equal."""
    at = 0
    for ours, theirs in zip_longest(runs(one), runs(other), fillvalue=()):
        if list(ours) != list(theirs):
            pairs = enumerate(zip(ours, theirs, strict=False))
            return at + next((i for i, (a, b) in pairs if a != b), min(len(ours), len(theirs)))
        at += len(ours)
    return at
