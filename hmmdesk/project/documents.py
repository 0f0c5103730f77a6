"""The actions on whole documents."""

from hmmdesk.errors import HmmdeskError
from hmmdesk.project.history.changes import RenameDocument, SwapDocuments
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr

_NOT_IN_FILE_NAMES = '/\\:*?"<>|'


def rename_document(state: ProjectState, document_id: int, typed: str) -> Action | None:
    """The name must do for a file on any system, since exports are named after it."""
    old, name = state.corpus.document(document_id).name, typed.strip()
    if name == old:
        return None
    if not name.strip("."):
        raise HmmdeskError(tr("A document needs a name."))
    if any(character in _NOT_IN_FILE_NAMES or character < " " for character in name):
        raise HmmdeskError(
            tr(
                "Exported files get this name, so it cannot hold {signs}",
                signs=" ".join(_NOT_IN_FILE_NAMES),
            )
        )
    others = (entry for entry in state.corpus.documents if entry.id != document_id)
    if name.casefold() in {entry.name.casefold() for entry in others}:
        raise HmmdeskError(tr("Another document is called {name}.", name=name))
    label = tr("Rename {old} to {new}", old=old, new=name)
    return Action(label, How.TEXT, (RenameDocument(document_id, old, name),))


def remove_document(state: ProjectState, document_id: int) -> Action:
    entry = state.corpus.document(document_id)
    first = int(state.corpus.word_ids[entry.words.start])
    label = tr("Remove {document}", document=entry.name)
    return Action(label, How.TEXT, (SwapDocuments((document_id,), ()),), first)
