"""A document's text as it is now, held against the file that it came from."""

from dataclasses import replace
from itertools import chain, starmap
from weakref import WeakKeyDictionary

import numpy as np

from hmmdesk.formats import FORMATS, Document, EditedText, obstacle, rewrite_source
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.history.swap_sentences import SwapSentences
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.corpus import Corpus, DocumentEntry
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.sources import PackedSource
from hmmdesk.project.state.words import Sentences


def with_text_edits(
    corpus: Corpus, entry: DocumentEntry, source: Document, progress: Progress = unwatched
) -> Document:
    """The source, with the sentences that were edited written anew."""
    now = edited_text(corpus, entry)
    arrays = (now.lengths, source.lengths), (now.space_after, source.space_after)
    if now.words == source.words and all(starmap(np.array_equal, arrays)):
        return source
    return rewrite_source(source, now, progress)


class Obstacles:
    """For one thread. It keeps the last source unpacked, since one edit is seldom the only one."""

    def __init__(self) -> None:
        self._unpacked = WeakKeyDictionary[PackedSource, Document]()

    def source_of(self, entry: DocumentEntry) -> Document | None:
        """`None` if the document is never written back into its own file."""
        if entry.source is None or not FORMATS[entry.source.format].in_place:
            return None
        if entry.source not in self._unpacked:
            self._unpacked.clear()
            self._unpacked[entry.source] = entry.as_imported()
        return replace(self._unpacked[entry.source], name=entry.name)

    def forget(self) -> None:
        self._unpacked.clear()

    def new_after(self, state: ProjectState, action: Action) -> str | None:
        """Why a document could not be written back into its own file any more, after an action."""
        for swap in (change for change in action.changes if isinstance(change, SwapSentences)):
            entry = state.corpus.document(swap.document)
            source = self.source_of(entry)
            # Mostly there is none, and the sentences around the change are enough to show that.
            if source and obstacle(source, _excerpt(state, entry, source, swap)):
                after = swap.applied_to(state).corpus
                cause = obstacle(source, edited_text(after, after.document(entry.id)))
                if cause and cause != obstacle(source, edited_text(state.corpus, entry)):
                    return cause
        return None


def _excerpt(
    state: ProjectState, entry: DocumentEntry, source: Document, swap: SwapSentences
) -> EditedText:
    """The text after the swap, between the nearest sentence ends that the source has too."""
    corpus = state.corpus
    inner = corpus.starts[entry.sentences.start + 1 : entry.sentences.stop]
    firsts = corpus.origins[inner, 0]
    shared = (firsts > corpus.origins[inner - 1, 1]) & np.isin(firsts, source.lengths.cumsum())
    ends = np.flatnonzero(np.concatenate([[True], shared, [True]]))
    start = ends[ends <= swap.before.places[0]][-1]
    stop = ends[ends > swap.before.places[-1]][0]
    around = Sentences.at(state, entry.sentences[start:stop])
    gone = set(swap.before.places)
    sentences = [(around.words, span) for place, _, span in around.spans() if place not in gone]
    for place, _, span in swap.after.spans():
        sentences.insert(place - start, (swap.after.words, span))
    rows = np.concatenate([words.rows[span] for words, span in sentences])
    return EditedText(
        list(chain.from_iterable(words.forms[span] for words, span in sentences)),
        np.array([span.stop - span.start for _, span in sentences], np.int32),
        rows["space"],
        np.column_stack([rows["first"], rows["last"]]),
    )


def edited_text(corpus: Corpus, entry: DocumentEntry) -> EditedText:
    words = slice(entry.words.start, entry.words.stop)
    lengths = np.diff(corpus.starts_in(entry)).astype(np.int32)
    return EditedText(
        corpus.spell(entry.words), lengths, corpus.spaces[words], corpus.origins[words]
    )
