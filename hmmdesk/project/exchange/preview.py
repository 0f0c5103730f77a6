"""A file's first sentences as a project would hold them, without touching any project."""

from dataclasses import replace

from hmmdesk.formats import untaggable_forms
from hmmdesk.project.corpus import Corpus
from hmmdesk.project.documents import Incoming, stored_tags
from hmmdesk.project.state import ProjectState
from hmmdesk.project.tagset import Tagset

_SENTENCES = 30


def preview(incoming: Incoming, tagset: Tagset) -> ProjectState:
    """Tags that `tagset` lacks are left out."""
    document = incoming.document
    lengths = document.lengths[:_SENTENCES]
    words = document.words[: lengths.sum()]
    corpus = Corpus.unstored(document.name, words, lengths, untaggable_forms(document))
    tags, states = stored_tags(incoming, tagset, corpus.word_count)
    return replace(ProjectState.empty(), tagset=tagset).with_text(corpus, tags, states)
