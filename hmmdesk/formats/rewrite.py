"""Writing text edits into a document's source."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.catalogue import format_of
from hmmdesk.formats.core.document import Document, EditedText, Unedited
from hmmdesk.formats.core.patching import Unwritable
from hmmdesk.formats.core.rewriting.passages import EditedPassage, passages
from hmmdesk.formats.core.rewriting.replacement import Obstacle, SpanReplacement
from hmmdesk.formats.core.rewriting.rewriter import Rewriter
from hmmdesk.formats.core.spans import Offsets, clean_word
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.translation import tr

_CONTROL = re.compile("[\0-\x1f\ufffe\uffff]")


def obstacle(document: Document, edited: EditedText) -> str | None:
    """Why the source's own format cannot take the text edits, as a sentence for the person.

    Formats that are never written back have no obstacles. Here the edited text may be an excerpt,
    which begins and ends where sentences of the document do.
    """
    try:
        for _ in _replacements(document, edited, unwatched, trial=True):
            pass
    except (Obstacle, FileError) as error:
        return _cause(error)
    return None


def rewrite_source(
    document: Document, edited: EditedText, progress: Progress = unwatched
) -> Document:
    """The document with the edited words, and a source in which only they have changed.

    With an obstacle, the source stays as it was and the document names the obstacle.
    """
    rewritten = replace(
        document, words=edited.words, lengths=edited.lengths, space_after=edited.space_after
    )
    try:
        if format_of(document).in_place:
            return _rewritten(rewritten, document, edited, progress)
    except (Obstacle, FileError) as error:
        rewritten = replace(rewritten, obstacle=_cause(error))
    tags = map(document.tags.__getitem__, edited.origins[:, 0].tolist())
    return replace(rewritten, tags=list(tags), unedited=Unedited(document, edited.origins))


def _rewritten(
    rewritten: Document, document: Document, edited: EditedText, progress: Progress
) -> Document:
    """`rewritten` with the new source, and with the tags that stand in it."""
    found = list(_replacements(document, edited, stage(progress, 0, 0.7), trial=False))
    if not found:
        return rewritten
    moved = found[0][0].source_with(
        [replacement for _, _, replacement in found], stage(progress, 0.7, 1)
    )
    tags: list[str | None] = []
    locators: list[Offsets] = []
    extents: list[Offsets] = []
    word = sentence = 0
    for _, passage, replacement in found:
        old = passage.old
        tags += document.tags[word : old.first_word]
        tags += [
            None if at is None else document.tags[old.first_word + at] for at in replacement.donors
        ]
        locators += [
            moved.locators[word : old.first_word],
            np.array(replacement.locators, np.int64),
        ]
        extents += [
            moved.extents[sentence : old.first_sentence],
            np.array(replacement.extents, np.int64),
        ]
        word, sentence = old.word_span.stop, old.sentence_span.stop
    source = replace(
        moved,
        locators=np.concatenate([*locators, moved.locators[word:]]),
        extents=np.concatenate([*extents, moved.extents[sentence:]]),
    )
    return replace(rewritten, tags=tags + document.tags[word:], source=source)


def _cause(error: Obstacle | FileError) -> str:
    if isinstance(error, Obstacle):
        return str(error)
    fault = error.fault if isinstance(error, Unwritable) else error.cause.rstrip(".")
    return tr("The file cannot be rewritten: {fault}.", fault=fault)


def _replacements(
    document: Document, edited: EditedText, progress: Progress, trial: bool
) -> Iterator[tuple[Rewriter, EditedPassage, SpanReplacement]]:
    format = format_of(document)
    rewriter: Rewriter | None = None
    for passage in passages(document, edited) if format.in_place else ():
        progress(passage.new.first_word / len(edited.words))
        for word in sorted(set(passage.new.words).difference(passage.old.words)):
            if not word or clean_word(word) != word or _CONTROL.search(word):
                raise Obstacle(
                    tr("{word} has a control code, or a space at one end.", word=repr(word))
                )
        if format.rewriter is None:
            raise Obstacle(
                tr("In {format}, words and sentences cannot be changed.", format=format.title)
            )
        rewriter = rewriter or format.rewriter(document, trial)
        yield rewriter, passage, rewriter.rewrite(passage)
