"""From a document and a revision to the document that its file would be with that revision."""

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
from hmmdesk.formats.core.rewriting.passages import Passage, passages
from hmmdesk.formats.core.rewriting.replacement import (
    Draft,
    Obstacle,
    Reviser,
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
from hmmdesk.formats.xlsx.rewrite import XlsxReviser
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.translation import tr

_CONTROL = re.compile("[\0-\x1f\ufffe\uffff]")
_REWRITERS: dict[str, Callable[[Document, bytes, bool], Rewriter]] = {
    "conllu": ConlluRewriter,
    **dict.fromkeys(["columns", "vertical", "csv", "tsv"], TableRewriter),
    "inline": InlineRewriter,
    **dict.fromkeys(["jsonl", "json"], JsonRewriter),
    "tei": TeiRewriter,
    "flextext": FlexRewriter,
}


def obstacle(document: Document, revision: Revision) -> str | None:
    """Why the source's own format cannot take the revision, as a sentence for the person.

    Formats that are never written back have no obstacles. Here the revision may be an excerpt,
    which begins and ends where sentences of the document do.
    """
    try:
        for _ in _drafts(document, revision, unwatched, trial=True):
            pass
    except (Obstacle, FileError) as error:
        return _cause(error)
    return None


def revise(document: Document, revision: Revision, progress: Progress = unwatched) -> Document:
    """The document with the revision's words, and a source in which only they have changed.

    With an obstacle, the source stays as it was and the document names the obstacle.
    """
    revised = replace(
        document, words=revision.words, lengths=revision.lengths, space_after=revision.space_after
    )
    try:
        if _in_place(document):
            return _rewritten(revised, document, revision, progress)
    except (Obstacle, FileError) as error:
        revised = replace(revised, obstacle=_cause(error))
    tags = map(document.tags.__getitem__, revision.origins[:, 0].tolist())
    return replace(revised, tags=list(tags))


def _in_place(document: Document) -> bool:
    return FORMATS[document.source.options.format or "text"].in_place


def _rewritten(
    revised: Document, document: Document, revision: Revision, progress: Progress
) -> Document:
    """`revised` with the new source, and with the tags that stand in it."""
    found = list(_drafts(document, revision, stage(progress, 0, 0.7), trial=False))
    if not found:
        return revised
    moved = found[0][0].source_with([draft for _, _, draft in found], stage(progress, 0.7, 1))
    tags: list[str | None] = []
    locators: list[Offsets] = []
    extents: list[Offsets] = []
    word = sentence = 0
    for _, passage, draft in found:
        old = passage.old
        tags += document.tags[word : old.first_word]
        tags += [None if at is None else document.tags[old.first_word + at] for at in draft.donors]
        locators += [moved.locators[word : old.first_word], np.array(draft.locators, np.int64)]
        extents += [moved.extents[sentence : old.first_sentence], np.array(draft.extents, np.int64)]
        word, sentence = old.word_span.stop, old.sentence_span.stop
    source = replace(
        moved,
        locators=np.concatenate([*locators, moved.locators[word:]]),
        extents=np.concatenate([*extents, moved.extents[sentence:]]),
    )
    return replace(revised, tags=tags + document.tags[word:], source=source)


def _cause(error: Obstacle | FileError) -> str:
    if isinstance(error, Obstacle):
        return str(error)
    fault = error.fault if isinstance(error, Unwritable) else error.cause.rstrip(".")
    return tr("The file cannot be rewritten: {fault}.", fault=fault)


def _drafts(
    document: Document, revision: Revision, progress: Progress, trial: bool
) -> Iterator[tuple[Reviser, Passage, Draft]]:
    format = document.source.options.format
    reviser: Reviser | None = None
    for passage in passages(document, revision) if _in_place(document) else ():
        progress(passage.new.first_word / len(revision.words))
        for word in sorted(set(passage.new.words).difference(passage.old.words)):
            if not word or clean_word(word) != word or _CONTROL.search(word):
                raise Obstacle(
                    tr("{word} has a control code, or a space at one end.", word=repr(word))
                )
        if reviser is None:
            reviser = (XlsxReviser if format == "xlsx" else _TextReviser)(document, trial)
        yield reviser, passage, reviser.rewrite(passage)


class _TextReviser:
    def __init__(self, document: Document, trial: bool) -> None:
        self._document, self._text = document, source_text(document)
        rewriter = _REWRITERS[document.source.options.format or ""]
        self._rewriter = rewriter(document, self._text.body, trial)

    def rewrite(self, passage: Passage) -> Draft:
        draft, text = self._rewriter.rewrite(passage), self._text
        if text.codec == "utf-8":
            return draft
        if STRAY in draft.body:
            raise Obstacle(
                tr("The sentence has bytes that are not valid {encoding}.", encoding=text.encoding)
            )
        for letter in sorted(set(decoded(bytes(draft.body)))):
            if letter.encode(text.codec, "ignore").decode(text.codec) != letter:
                raise Obstacle(
                    tr(
                        "The file's encoding, {encoding}, has no {letter}.",
                        encoding=text.encoding,
                        letter=quoted(letter),
                    )
                )
        return draft

    def source_with(self, drafts: list[Draft], progress: Progress) -> Source:
        source = self._document.source
        starts, ends = np.array([(draft.start, draft.end) for draft in drafts], np.int64).T
        news = [bytes(draft.body) for draft in drafts]
        shifts = np.append(0, np.cumsum([draft.position - draft.end for draft in drafts]))
        # Every locator starts with its offsets: one in TEI, and else two.
        is_offset = np.arange(source.locators.shape[1]) < 2
        for draft, shift in zip(drafts, shifts.tolist(), strict=False):
            draft.locators = (np.array(draft.locators) + shift * is_offset).tolist()
            draft.extents = (np.array(draft.extents) + shift).tolist()
        by_word = shifts[np.searchsorted(ends, source.locators[:, :1], "right")]
        return replace(
            source,
            data=replace_in_file(self._document, self._text, starts, ends, news, progress),
            locators=source.locators + by_word * is_offset,
            extents=source.extents + shifts[np.searchsorted(ends, source.extents[:, :1], "right")],
        )
