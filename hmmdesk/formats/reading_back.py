"""Whether what is about to be written would be read back as it is.

Columns and running text have no way to escape a word, and whether `#`, `EOS` or `<s>` is a word
there depends on the rest of the file. So the file is written and read on trial.
"""

from collections.abc import Callable
from itertools import zip_longest

from hmmdesk.errors import FileError
from hmmdesk.formats.catalogue import format_of
from hmmdesk.formats.core.document import Document, ReadOptions
from hmmdesk.formats.core.format import Format
from hmmdesk.formats.core.patching import Tags
from hmmdesk.formats.core.spans import Memo, mapped
from hmmdesk.formats.core.writer import ExportJob
from hmmdesk.formats.read import read_bytes
from hmmdesk.progress import runs, unwatched
from hmmdesk.translation import tr


def misread_anew(document: Document, tags: Tags, format: Format) -> list[str]:
    """A warning, if a new file would be misread by someone who gives no options."""
    if not format.losses.may_be_misread or (render := format.render) is None:
        return []
    words = document.words
    if format.losses.spell_word:
        words = mapped(Memo(format.losses.spell_word).__getitem__, words)
    export = ExportJob([(document, tags)], None, unwatched)
    return _warnings(lambda: render(export), ReadOptions(), format, words, tags)


def misread_in_place(document: Document, tags: Tags) -> list[str]:
    """A warning, if a new tag would turn a row of the source into a comment or a mark."""
    options = document.source.options
    format = format_of(document)
    if not format.losses.may_be_misread or (patch := format.patch) is None or tags == document.tags:
        return []
    return _warnings(
        lambda: patch(document, tags, unwatched), options, format, document.words, tags
    )


def _warnings(
    write: Callable[[], bytes], options: ReadOptions, format: Format, words: list[str], tags: Tags
) -> list[str]:
    try:
        data = write()
    except FileError:
        return []  # The export itself refuses that tag by name.
    try:
        again = read_bytes(data, f"trial{format.extensions[0]}", options)
        at = min(_first_difference(words, again.words), _first_difference(tags, again.tags))
        if at == len(words) == len(again.words):
            return []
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


def _first_difference(one: Tags, other: Tags) -> int:
    """The length of the two if they are equal."""
    at = 0
    for ours, theirs in zip_longest(runs(one), runs(other), fillvalue=()):
        if list(ours) != list(theirs):
            pairs = enumerate(zip(ours, theirs, strict=False))
            return at + next((i for i, (a, b) in pairs if a != b), min(len(ours), len(theirs)))
        at += len(ours)
    return at
