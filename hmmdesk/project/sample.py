"""The sample project: English sentences written for it, some with model-labelled analyses."""

from importlib.resources import files
from pathlib import Path

from hmmdesk.formats import LayerKind, ReadOptions, read_bytes, read_layer
from hmmdesk.places import own_folder
from hmmdesk.project.database.connection import SUFFIX
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.exporting.export import make_folder
from hmmdesk.project.history.actions import start_tagset
from hmmdesk.project.project import Project, new_project
from hmmdesk.project.state.layers import LayerEntry
from hmmdesk.project.tagset.lists import preset

_DOCUMENTS = {
    "model-labelled.txt": ReadOptions(format="columns", column="2"),
    "island.txt": ReadOptions(format="text"),
    "letters.txt": ReadOptions(format="text"),
}
_LEMMAS = LayerEntry("lemma", LayerKind.LEMMA, visible=False)
"""Hidden, so that a newcomer meets the tags first."""
_LEMMA_COLUMN = "3"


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
            labelled, *raw = (
                read_bytes((folder / name).read_bytes(), name, options)
                for name, options in _DOCUMENTS.items()
            )
            lemmas = {_LEMMAS: read_layer(labelled, _LEMMA_COLUMN)}
            columns = {_LEMMAS.identity: _LEMMA_COLUMN}
            first = Incoming(labelled, checked=True, layers=lemmas, columns=columns)
            project.add_documents([first, *(Incoming(one, checked=True) for one in raw)])
