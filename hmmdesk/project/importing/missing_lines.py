"""Morphemes and glosses for a project of format 1, which imported its texts without them.

They are offered and not added unasked, since shown layers change suggestions and new files.
"""

from collections.abc import Sequence

from hmmdesk.progress import Progress, step
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.history.swap_layers import SwapLayer
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.importing.candidates import Candidate
from hmmdesk.project.importing.column_choices import with_usual_layers
from hmmdesk.project.importing.interlinear import INTERLINEAR_FORMATS, units_in
from hmmdesk.project.importing.reader import Pasted
from hmmdesk.project.importing.survey import survey
from hmmdesk.project.layers.importing import new_layer
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.project.state.layers import FIRST, LayerEntry
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr

_SURVEYED = 3


def may_lack_lines(state: ProjectState) -> list[DocumentEntry]:
    """Some documents to judge by, unless she has had a layer or was asked about morphemes."""
    if state.next_layer > FIRST + 1 or any(units_in(state)):
        return []
    entries = state.corpus.documents
    return [e for e in entries if e.source and e.source.format in INTERLINEAR_FORMATS][:_SURVEYED]


def missing_lines(entries: Sequence[DocumentEntry], progress: Progress) -> list[LayerEntry]:
    """Those that an import of these documents would show."""
    empty, candidates, incoming = ProjectState.empty(), [], []
    for at, entry in enumerate(entries):
        document = entry.as_imported()
        found = survey(empty, document, len(entries), step(progress, at, len(entries)))
        origin = Pasted(entry.name, "")
        candidates.append(Candidate(origin, document.source.options, document, survey=found))
        incoming.append(Incoming(document, checked=False))
    proposed = with_usual_layers(empty, candidates, incoming)
    return list(dict.fromkeys(line for one in proposed for line in one.unread if line.visible))


def add_lines(state: ProjectState, lines: Sequence[LayerEntry], progress: Progress) -> Action:
    changes = []
    for at, line in enumerate(lines):
        progress(at / len(lines))
        if line.identity not in {layer.entry.identity for layer in state.layers}:
            changes.append(added := SwapLayer(None, new_layer(state, line)))
            state = added.applied_to(state)
    return Action(tr("Show morphemes and glosses"), How.SETTING, tuple(changes))
