"""What a file has beside its words and tags, judged by a sample, so that choosing takes no time."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from hmmdesk.formats import FORMATS, Document, FileColumn, LayerColumns, SourceContext, Unit
from hmmdesk.formats.core.layers import MORPHEME_TAG
from hmmdesk.formats.core.spans import edges_of, present
from hmmdesk.progress import Progress
from hmmdesk.project.layers.importing import sample_size
from hmmdesk.project.state.project_state import ProjectState


@dataclass(frozen=True, eq=False)
class Survey:
    columns: tuple[FileColumn, ...] = ()
    holders: Mapping[str, str] = field(default_factory=dict)
    """By column, the identity of the project's layer that it belongs to."""
    tag_gaps: bool = False
    """Whether a sentence has words with tags and words without."""
    tells_undecided: bool = False
    tags_on_morphemes: bool = False
    """Whether it was read by word, though most of the analysed words have tags only there."""
    context: SourceContext | None = None
    """For the preview. A file that is judged by a sample is not read again for it."""


def survey(state: ProjectState, document: Document, files: int, progress: Progress) -> Survey:
    """`files` is how many come in together."""
    file = LayerColumns.of_sample(document, sample_size(files))
    entries = [layer.entry for layer in state.layers[1:]]
    places = file.places([entry.column for entry in entries])
    found = ((file.find(places[entry.column]), entry.identity) for entry in entries)
    holders = {column: identity for column, identity in found if column}
    tagged = np.add.reduceat(present(document.tags), edges_of(document.lengths)[:-1], dtype=int)
    gaps = bool(((tagged > 0) & (tagged < document.lengths)).any())
    untaggable = FORMATS[document.source.options.format or ""].untaggable
    return Survey(
        tuple(file.on_offer(progress)),
        holders,
        gaps and not (untaggable and untaggable(document).any()),
        file.tells_undecided,
        document.source.options.unit == Unit.WORDS and _mostly_on_morphemes(file),
        file.context() if file.document is document else None,
    )


def _mostly_on_morphemes(file: LayerColumns) -> bool:
    return 2 * sum(map(bool, file.document.tags)) < sum(map(bool, file.read(MORPHEME_TAG)))
