"""A layer: one column of values that the project holds for every word."""

from dataclasses import dataclass, field, replace
from enum import IntEnum, StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import Layer, LayerKind
from hmmdesk.formats.core.layers import MORPHEME_GLOSS, MORPHEME_TAG, MORPHEMES, OTHER_ANALYSES
from hmmdesk.formats.layer_columns import morpheme_line
from hmmdesk.project.state.marks import Marks
from hmmdesk.project.state.settings import ProjectSettings
from hmmdesk.project.state.tagset import Bundles, Inventory, Tagset
from hmmdesk.translation import tr

FIRST = 1
"""The id of the first layer. It holds tags, and is never hidden or removed."""

_KINDS = list(LayerKind)
_USUAL_TITLES = {
    "upos": "UPOS",
    "xpos": "XPOS",
    "feats": tr("Features"),
    "lemma": tr("Lemma"),
    "gloss": tr("Gloss"),
    "gls": tr("Gloss"),
    MORPHEMES: tr("Morphemes"),
    MORPHEME_GLOSS: tr("Morph gloss"),
    MORPHEME_TAG: tr("Morph tag"),
    OTHER_ANALYSES: tr("Other analyses"),
}


class TagState(IntEnum):
    """A suggestion is never stored, so a word that has only one is `NONE`."""

    NONE = 0
    UNCHECKED = 1
    CHECKED = 2
    CORRECTED = 3
    """Checked, and other than what the screen had shown."""


class Role(StrEnum):
    CORRECTED = "corrected"
    """Suggested, decided and written back."""
    SHOWN = "shown"
    """Read only."""


@dataclass(frozen=True)
class LayerEntry:
    """What a layer is. It has the id 0 until it joins a project."""

    name: str
    """Its column in files, as `--layers` takes it. The first layer's is in the settings."""
    kind: LayerKind
    role: Role = Role.CORRECTED
    visible: bool = True
    given: bool = False
    """Whether the first layer's tagger takes its stored values as evidence."""
    id: int = 0

    @property
    def column(self) -> Layer:
        return Layer(self.name, self.kind)

    @property
    def identity(self) -> str:
        """The same in every copy of a project, whoever added the layer. It never changes."""
        return self.name.casefold()

    @property
    def rank(self) -> tuple[bool, int, int]:
        """Each layer is suggested from those before it, and this order serves the learners best."""
        return self.role is Role.SHOWN, _KINDS.index(self.kind), self.id

    def empty_tagset(self) -> Tagset:
        if self.kind is LayerKind.TAG:
            return Tagset()
        return Bundles() if self.kind is LayerKind.FEATURES else Inventory()


FIRST_ENTRY = LayerEntry("", LayerKind.TAG, id=FIRST)


@dataclass(frozen=True, eq=False)
class LayerState:
    """An edit of another layer leaves it the same object."""

    entry: LayerEntry
    tagset: Tagset
    """Numbers its values, whether they are tags, bundles, lemmas or glosses."""
    tags: NDArray[np.int32]
    """(words,): the id of each word's stored value, or `NO_TAG` while it is undecided."""
    states: NDArray[np.uint8]
    """(words,): each word's `TagState`."""
    tag_counts: NDArray[np.int64]
    """The number of words by id. Kept up edit by edit, since counting grows with the text."""
    settings: ProjectSettings = field(default_factory=ProjectSettings)
    marks: Marks = field(default_factory=Marks)
    """The first layer keeps, besides its own, the settings and marks that belong to no layer."""

    @classmethod
    def blank(cls, entry: LayerEntry, words: int) -> "LayerState":
        tags = np.zeros(words, np.int32)
        return cls(entry, entry.empty_tagset(), tags, tags.astype(np.uint8), np.bincount(tags))

    @property
    def id(self) -> int:
        return self.entry.id

    @property
    def kind(self) -> LayerKind:
        return self.entry.kind

    @property
    def is_corrected(self) -> bool:
        return self.entry.role is Role.CORRECTED

    @property
    def name(self) -> str:
        """Its column in files."""
        return self.entry.name or self.settings.layer or "tag"

    @property
    def title(self) -> str:
        heading = Layer(self.name, self.kind).heading
        if self.id == FIRST and heading.lower() not in ("upos", "xpos"):
            return tr("Tag")
        if self.name.isdecimal() and (self.kind is LayerKind.TAG or not self.is_corrected):
            return tr("Tag") if self.id == FIRST else tr("Column {number}", number=self.name)
        name, _, language = heading.partition(":")
        title = _USUAL_TITLES.get(morpheme_line(name) or name.lower())
        return f"{title} ({language})" if title and language else title or heading

    @property
    def allowed(self) -> frozenset[str]:
        """Empty if any value is allowed. "No value" always is."""
        return self.settings.allowed_values

    @cached_property
    def checked(self) -> NDArray[np.bool_]:
        return self.states >= TagState.CHECKED.value

    def with_tagging(self, tags: NDArray[np.int32], states: NDArray[np.uint8]) -> "LayerState":
        return replace(self, tags=tags, states=states, tag_counts=np.bincount(tags))


def column_in(layer: LayerState, source_digest: str) -> str:
    """Where one source has a later layer, or is to get it."""
    return (layer.settings.columns or {}).get(source_digest, layer.entry.name)


Tagging = tuple[NDArray[np.int32], NDArray[np.uint8]]
"""One layer's `tags` and `states`."""
