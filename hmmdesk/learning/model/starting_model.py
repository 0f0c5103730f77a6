"""Keeping a project's starting model in step with its tagset."""

from dataclasses import replace

from hmmdesk.engine.model.bundle_file import ModelBundle
from hmmdesk.engine.model.retagging import replace_tag
from hmmdesk.engine.tagger.tagger import Model, parameters_of
from hmmdesk.learning.model.inputs import starting_evidence, starting_model
from hmmdesk.learning.model.second_tagger import holds_pairs
from hmmdesk.project.history.changes import PutSetting
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.project_state import ProjectState


def with_starting_model(
    state: ProjectState, action: Action, tag_id: int, new: str | None
) -> Action:
    """An action that renames, merges or deletes a tag, doing the same to the starting model.

    A large model takes too long for the window's thread.
    """
    model, old = starting_model(state.settings), state.tagset.by_id[tag_id].name
    if model is None or old not in model.tagset:
        return action
    parameters = replace_tag(parameters_of(model), old, new)
    # A later layer's pairs of tags follow `former_names`. The given columns must be learnt again.
    pairs = [one for one in [starting_evidence(state.settings)] if one and holds_pairs(one)]
    data = None
    if parameters:
        data = ModelBundle([Model(parameters, model.notes).to_bytes()], pairs).to_bytes()
    changes = [PutSetting("start_model", state.settings.start_model, data, state.layer_id)]
    if state.settings.refine and (new is None or new in state.tagset.by_name):
        changes.append(PutSetting("refine", state.settings.stored("refine"), "0", state.layer_id))
    return replace(action, changes=(*action.changes, *changes))
