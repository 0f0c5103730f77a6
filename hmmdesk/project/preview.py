"""A file's first sentences as a project would hold them, without touching any project."""

from dataclasses import replace

import numpy as np

from hmmdesk.project.corpus import Corpus, DocumentEntry
from hmmdesk.project.documents import Incoming, stored_tags
from hmmdesk.project.state import ProjectState
from hmmdesk.project.tagset import Tagset

_SENTENCES = 30


def preview(incoming: Incoming, tagset: Tagset) -> ProjectState:
    """Tags that `tagset` lacks are left out."""
    document = incoming.document
    starts = np.concatenate([[0], document.lengths[:_SENTENCES].cumsum()]).astype(np.int64)
    sentences, words = range(len(starts) - 1), range(starts[-1])
    entry = DocumentEntry(0, document.name, None, "", sentences, words)
    numbers = np.arange(len(words), dtype=np.int32)
    corpus = Corpus((entry,), document.words[: len(words)], numbers, numbers, starts, starts[:-1])
    tags, states = stored_tags(incoming, tagset, len(words))
    return replace(ProjectState.empty(), corpus=corpus, tagset=tagset, tags=tags, states=states)
