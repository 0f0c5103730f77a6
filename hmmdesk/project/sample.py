"""The sample project: English sentences written for it, some with model-labelled tags."""

from importlib.resources import files
from pathlib import Path

from hmmdesk.formats import ReadOptions, read_bytes
from hmmdesk.places import own_folder
from hmmdesk.project.database.connection import SUFFIX
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.exporting.export import make_folder
from hmmdesk.project.history.actions import start_tagset
from hmmdesk.project.project import Project, new_project
from hmmdesk.project.tagset.lists import preset

_DOCUMENTS = {
    "model-labelled.txt": ReadOptions(format="columns"),
    "island.txt": ReadOptions(format="text"),
    "letters.txt": ReadOptions(format="text"),
}


def sample_path() -> Path:
    return own_folder("data") / f"Sample{SUFFIX}"


def make_sample() -> None:
    """Unless it is there already: the person's work on it is kept like any other."""
    path = sample_path()
    make_folder(path.parent)
    with Project(path) if path.exists() else new_project(path) as project:
        if not project.state.corpus.documents:
            if action := start_tagset(project.state, preset("universal")):
                project.perform(action)
            folder = files("hmmdesk.resources") / "sample"
            project.add_documents(
                [
                    Incoming(read_bytes((folder / name).read_bytes(), name, options), checked=True)
                    for name, options in _DOCUMENTS.items()
                ]
            )
