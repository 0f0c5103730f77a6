"""Writing text edits into a document's source."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.catalogue import FORMATS
from hmmdesk.formats.conllu.rewrite import ConlluRewriter
from hmmdesk.formats.core.document import Document, Revision, Source
from hmmdesk.formats.core.encoding import STRAY
from hmmdesk.formats.core.patching import Unwritable, replace_in_file, source_text
from hmmdesk.formats.core.rewriting.passages import EditedPassage, passages
from hmmdesk.formats.core.rewriting.replacement import (
    Obstacle,
    PassageRewriter,
    Replacement,
    Rewriter,
    decoded,
    quoted,
)
from hmmdesk.formats.core.spans import Offsets, clean_word
from hmmdesk.formats.flextext.rewrite import FlexRewriter
from hmmdesk.formats.inline.rewrite import InlineRewriter
from hmmdesk.formats.jsonl.rewrite import JsonRewriter
from hmmdesk.formats.tables.rewriting.rewrite import TableRewriter
from hmmdesk.formats.tei.rewrite import TeiRewriter
from hmmdesk.formats.xlsx.rewrite import XlsxRewriter
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.translation import tr

_CONTROL = re.compile("[\0-\x1f\ufffe\uffff]")
_REWRITERS: dict[str, Callable[[Document, bytes, bool], PassageRewriter]] = {
    "conllu": ConlluRewriter,
    **dict.fromkeys(["columns", "vertical", "csv", "tsv"], TableRewriter),
    "inline": InlineRewriter,
    **dict.fromkeys(["jsonl", "json"], JsonRewriter),
    "tei": TeiRewriter,
    "flextext": FlexRewriter,
}


def obstacle(document: Document, edited: Revision) -> str | None:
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


def revise(document: Document, edited: Revision, progress: Progress = unwatched) -> Document:
    """The document with the edited words, and a source in which only they have changed.

    With an obstacle, the source stays as it was and the document names the obstacle.
    """
    rewritten = replace(
        document, words=edited.words, lengths=edited.lengths, space_after=edited.space_after
    )
    try:
        if _in_place(document):
            return _rewritten(rewritten, document, edited, progress)
    except (Obstacle, FileError) as error:
        rewritten = replace(rewritten, obstacle=_cause(error))
    tags = map(document.tags.__getitem__, edited.origins[:, 0].tolist())
    return replace(rewritten, tags=list(tags))


def _in_place(document: Document) -> bool:
    return FORMATS[document.source.options.format or "text"].in_place


def _rewritten(
    rewritten: Document, document: Document, edited: Revision, progress: Progress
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
    document: Document, edited: Revision, progress: Progress, trial: bool
) -> Iterator[tuple[Rewriter, EditedPassage, Replacement]]:
    format = document.source.options.format
    rewriter: Rewriter | None = None
    for passage in passages(document, edited) if _in_place(document) else ():
        progress(passage.new.first_word / len(edited.words))
        for word in sorted(set(passage.new.words).difference(passage.old.words)):
            if not word or clean_word(word) != word or _CONTROL.search(word):
                raise Obstacle(
                    tr("{word} has a control code, or a space at one end.", word=repr(word))
                )
        if rewriter is None:
            rewriter = (XlsxRewriter if format == "xlsx" else TextFileRewriter)(document, trial)
        yield rewriter, passage, rewriter.rewrite(passage)


class TextFileRewriter:
    def __init__(self, document: Document, trial: bool) -> None:
        self._document, self._text = document, source_text(document)
        rewriter = _REWRITERS[document.source.options.format or ""]
        self._rewriter = rewriter(document, self._text.body, trial)

    def rewrite(self, passage: EditedPassage) -> Replacement:
        replacement, text = self._rewriter.rewrite(passage), self._text
        if text.codec == "utf-8":
            return replacement
        if STRAY in replacement.body:
            raise Obstacle(
                tr("The sentence has bytes that are not valid {encoding}.", encoding=text.encoding)
            )
        for letter in sorted(set(decoded(bytes(replacement.body)))):
            if letter.encode(text.codec, "ignore").decode(text.codec) != letter:
                raise Obstacle(
                    tr(
                        "The file's encoding, {encoding}, has no {letter}.",
                        encoding=text.encoding,
                        letter=quoted(letter),
                    )
                )
        return replacement

    def source_with(self, replacements: list[Replacement], progress: Progress) -> Source:
        source = self._document.source
        starts, ends = np.array(
            [(replacement.start, replacement.end) for replacement in replacements], np.int64
        ).T
        news = [bytes(replacement.body) for replacement in replacements]
        shifts = np.append(
            0, np.cumsum([replacement.position - replacement.end for replacement in replacements])
        )
        # Every locator starts with its offsets: one in TEI, and else two.
        is_offset = np.arange(source.locators.shape[1]) < 2
        for replacement, shift in zip(replacements, shifts.tolist(), strict=False):
            replacement.locators = (np.array(replacement.locators) + shift * is_offset).tolist()
            replacement.extents = (np.array(replacement.extents) + shift).tolist()
        by_word = shifts[np.searchsorted(ends, source.locators[:, :1], "right")]
        return replace(
            source,
            data=replace_in_file(self._document, self._text, starts, ends, news, progress),
            locators=source.locators + by_word * is_offset,
            extents=source.extents + shifts[np.searchsorted(ends, source.extents[:, :1], "right")],
        )
