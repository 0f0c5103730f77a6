"""A document's text as it is now, held against the file that it came from."""

from itertools import starmap

import numpy as np

from hmmdesk.formats import FORMATS, Document, Revision, obstacle, revise
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.corpus import Corpus, DocumentEntry
from hmmdesk.project.history import Action
from hmmdesk.project.project import Project
from hmmdesk.project.sentences import SwapSentences


def revised(
    corpus: Corpus, entry: DocumentEntry, source: Document, progress: Progress = unwatched
) -> Document:
    """The source, with the sentences that were mended written anew."""
    now = _revision(corpus, entry)
    arrays = (now.lengths, source.lengths), (now.space_after, source.space_after)
    if now.words == source.words and all(starmap(np.array_equal, arrays)):
        return source
    return revise(source, now, progress)


def new_obstacle(project: Project, action: Action) -> str | None:
    """Why a document could not be written back into its own file any more, after an action."""
    for change in action.changes:
        if isinstance(change, SwapSentences):
            before, after = project.state.corpus, change.applied_to(project.state).corpus
            entry = before.document(change.document)
            if entry.source and not FORMATS[entry.source.format].in_place:
                continue
            source = entry.as_imported()
            cause = obstacle(source, _revision(after, after.document(entry.id)))
            if cause and cause != obstacle(source, _revision(before, entry)):
                return cause
    return None


def _revision(corpus: Corpus, entry: DocumentEntry) -> Revision:
    words = slice(entry.words.start, entry.words.stop)
    lengths = np.diff(corpus.starts_in(entry)).astype(np.int32)
    return Revision(corpus.spell(entry.words), lengths, corpus.spaces[words], corpus.origins[words])
