"""From a document and a revision to the document that its file would be with that revision."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from hmmdesk.formats.catalogue import FORMATS
from hmmdesk.formats.document import Document, Revision
from hmmdesk.formats.encoding import STRAY, Text
from hmmdesk.formats.patching import replace_in_file, source_text
from hmmdesk.formats.revising.conllu import ConlluRewriter
from hmmdesk.formats.revising.draft import Draft, Obstacle, Rewriter, decoded, quoted
from hmmdesk.formats.revising.passages import Passage, passages
from hmmdesk.formats.spans import Offsets, clean_word
from hmmdesk.progress import Progress, stage, unwatched

_REWRITERS: dict[str, Callable[[Document, bytes], Rewriter]] = {
    "conllu": ConlluRewriter,
}


def obstacle(document: Document, revision: Revision) -> str | None:
    """Why the source's own format cannot take the revision, as a sentence for the person.

    Formats that are never written back have no obstacles.
    """
    if not FORMATS[document.source.options.format or "text"].in_place:
        return None
    try:
        for _ in _drafts(document, source_text(document), revision, unwatched):
            pass
    except Obstacle as error:
        return str(error)
    return None


def revise(document: Document, revision: Revision, progress: Progress = unwatched) -> Document:
    """The document with the revision's words, and a source in which only they have changed.

    With an obstacle, the source stays as it was and the document names the obstacle.
    """
    revised = replace(
        document,
        words=revision.words,
        tags=list(map(document.tags.__getitem__, revision.origins[:, 0].tolist())),
        lengths=revision.lengths,
        space_after=revision.space_after,
    )
    if not FORMATS[document.source.options.format or "text"].in_place:
        return revised
    text = source_text(document)
    try:
        drafts = list(_drafts(document, text, revision, stage(progress, 0, 0.8)))
    except Obstacle as error:
        return replace(revised, obstacle=str(error))
    return _with_drafts(revised, document, text, drafts, stage(progress, 0.8, 1))


def _drafts(
    document: Document, text: Text, revision: Revision, progress: Progress
) -> Iterator[tuple[Passage, Draft]]:
    rewriter = None
    for passage in passages(document, revision):
        progress(passage.new.first_word / len(revision.words))
        for word in set(passage.new.words).difference(passage.old.words):
            if not word or clean_word(word) != word or min(word) < " ":
                raise Obstacle(f"{word!r} has a control code, or a space at one end.")
        name = document.source.options.format or ""
        if name not in _REWRITERS:
            raise Obstacle(f"{FORMATS[name].title} cannot take changes to words or sentences.")
        rewriter = rewriter or _REWRITERS[name](document, text.body)
        draft = rewriter.rewrite(passage)
        if text.codec != "utf-8":
            _check_encoding(text, draft)
        yield passage, draft


def _check_encoding(text: Text, draft: Draft) -> None:
    if STRAY in draft.body:
        raise Obstacle(f"The sentence has bytes that are not valid {text.encoding}.")
    for letter in sorted(set(decoded(bytes(draft.body)))):
        if letter.encode(text.codec, "ignore").decode(text.codec) != letter:
            raise Obstacle(f"The file's encoding, {text.encoding}, has no {quoted(letter)}.")


def _with_drafts(
    revised: Document,
    document: Document,
    text: Text,
    drafts: list[tuple[Passage, Draft]],
    progress: Progress,
) -> Document:
    source = document.source
    starts = np.array([draft.start for _, draft in drafts], np.int64)
    ends = np.array([draft.end for _, draft in drafts], np.int64)
    news = [bytes(draft.body) for _, draft in drafts]
    shifts = np.append(0, np.cumsum(np.array(list(map(len, news)), np.int64) - (ends - starts)))
    # Every locator starts with its offsets: one in TEI, and else two.
    is_offset = np.arange(source.locators.shape[1]) < 2
    tags: list[str | None] = []
    locators: list[Offsets] = []
    extents: list[Offsets] = []
    word = sentence = 0
    for (passage, draft), shift in zip(drafts, shifts.tolist(), strict=False):
        old = passage.old
        tags += document.tags[word : old.first_word]
        tags += [None if d is None else document.tags[old.first_word + d] for d in draft.donors]
        for rows in (source.locators[word : old.first_word], np.array(draft.locators, np.int64)):
            locators.append(rows + shift * is_offset)
        for rows in (source.extents[sentence : old.first_sentence], np.array(draft.extents)):
            extents.append(rows + shift)
        word, sentence = old.first_word + len(old.words), old.first_sentence + len(old.sentences)
    rewritten = replace(
        source,
        data=replace_in_file(document, text, starts, ends, news, progress),
        locators=np.concatenate([*locators, source.locators[word:] + shifts[-1] * is_offset]),
        extents=np.concatenate([*extents, source.extents[sentence:] + shifts[-1]]),
    )
    return replace(revised, tags=tags + document.tags[word:], source=rewritten)
