"""Model files, and the way of reading texts that each remembers."""

import json
from dataclasses import replace
from pathlib import Path

from hmmdesk.engine import Model
from hmmdesk.engine.layers import LearnerState
from hmmdesk.engine.model.bundle_file import ModelBundle
from hmmdesk.engine.tagger.tagger import parameters_of
from hmmdesk.errors import HmmdeskError
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.project.exporting.overwrite_guard import Sources, save
from hmmdesk.project.history.actions import change_settings
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.importing.actions import foreign_tags
from hmmdesk.project.importing.reader import Reader
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.settings import ProjectSettings
from hmmdesk.project.state.tagset import Tag
from hmmdesk.project.tagset.lists import describe
from hmmdesk.translation import tr

MODEL_SUFFIX = ".hmmodel"

_REMEMBERED = {
    "layer": str,
    "layer_format": str,
    "word_column": str,
    "unit": str,
    "letters": str,
    "sentence_per_line": bool,
    "tokenised": bool,
}


def remembering(model: Model, settings: ProjectSettings) -> Model:
    """The model, with a note of how its texts were read."""
    return model.with_notes({name: json.dumps(getattr(settings, name)) for name in _REMEMBERED})


def model_of(snapshot: Snapshot) -> Model:
    """A project's model, to save or to tag other files with."""
    if snapshot.tagger is None:
        raise HmmdeskError(
            tr("There is no model yet. Tag some words first, or import tagged text.")
        )
    return remembering(snapshot.tagger.model(), snapshot.state.settings)


def reader_for(model: Model) -> Reader:
    """Reads new files as the model's own texts were read."""
    settings = ProjectSettings()
    for name, kind in _REMEMBERED.items():
        try:
            value = json.loads(model.notes.get(name, "null"))
        except ValueError:
            continue
        if isinstance(value, kind):
            settings = settings.with_stored(name, model.notes[name])
    return Reader(settings, model.known_words)


def save_model(model: Model, path: Path, sources: Sources) -> None:
    save(path, model.to_bytes(), sources)


def model_warnings(state: ProjectState, model: Model) -> list[str]:
    if foreign := foreign_tags(dict.fromkeys(model.tagset, 1), state.tagset.by_name):
        return [
            tr(
                "most of its tags ({tags}) are not the project's. Is it another tagset?",
                tags=foreign,
            )
        ]
    return []


def started_from(
    state: ProjectState, model: Model, given: LearnerState | None = None
) -> ProjectSettings:
    """A project that has no text yet takes on the model's way of reading too."""
    settings = state.settings
    if not state.corpus.documents:
        remembered = reader_for(model).settings
        settings = replace(settings, **{name: getattr(remembered, name) for name in _REMEMBERED})
    bundle = ModelBundle([model.to_bytes()], [given] if given else ())
    return settings.with_inputs(start_model=bundle.to_bytes())


def tags_of(state: ProjectState, model: Model) -> list[Tag]:
    closed = parameters_of(model).closed
    described = describe(model.tagset, list(state.tagset.by_name))
    return [replace(tag, closed=tag.name in closed) for tag in described]


def start_from_model(
    state: ProjectState, model: Model, given: LearnerState | None = None
) -> Action | None:
    """Build the first layer on a model made elsewhere, with what its `given` columns add."""
    settings = started_from(state, model, given)
    return change_settings(state, tr("Start from a model"), settings, tags_of(state, model))
