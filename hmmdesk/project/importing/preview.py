"""A file's first sentences as a project would hold them, without touching any project."""

from hmmdesk.formats import untaggable_forms
from hmmdesk.project.database.document_rows import Incoming, with_incoming
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import Tagset

_SENTENCES = 30


def preview(incoming: Incoming, tagset: Tagset) -> ProjectState:
    """Tags that `tagset` lacks are left out."""
    document = incoming.document
    lengths = document.lengths[:_SENTENCES]
    words = document.words[: lengths.sum()]
    corpus = Corpus.unstored(document.name, words, lengths, untaggable_forms(document))
    return with_incoming(ProjectState.empty().with_layer(tagset=tagset), corpus, incoming)
