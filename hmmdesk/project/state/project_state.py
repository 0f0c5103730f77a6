"""Everything the project holds at one moment. It never changes, so any thread may read it."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.marks import Marks
from hmmdesk.project.state.settings import ProjectSettings
from hmmdesk.project.state.tagset import NO_TAG, Tagset


class TagState(IntEnum):
    """A suggestion is never stored, so a word that has only one is `NONE`."""

    NONE = 0
    UNCHECKED = 1
    CHECKED = 2
    CORRECTED = 3
    """Checked, and other than what the screen had shown."""


@dataclass(frozen=True, eq=False)
class ProjectState:
    revision: int
    corpus: Corpus
    tagset: Tagset
    settings: ProjectSettings
    tags: NDArray[np.int32]
    """(words,): the id of each word's stored tag, or `NO_TAG`."""
    states: NDArray[np.uint8]
    """(words,): each word's `TagState`."""
    tag_counts: NDArray[np.int64]
    """The number of words by tag id. Kept up edit by edit, since counting grows with the text."""
    marks: Marks = field(default_factory=Marks)
    undo_label: str | None = None
    redo_label: str | None = None

    @classmethod
    def empty(cls) -> "ProjectState":
        none = np.zeros(0, np.int32)
        corpus = Corpus.unstored("", [], none)
        return cls(
            0, corpus, Tagset(), ProjectSettings(), none, none.astype(np.uint8), np.bincount(none)
        )

    def with_text(
        self, corpus: Corpus, tags: NDArray[np.int32], states: NDArray[np.uint8]
    ) -> "ProjectState":
        return replace(self, corpus=corpus, tags=tags, states=states, tag_counts=np.bincount(tags))

    @cached_property
    def checked(self) -> NDArray[np.bool_]:
        return self.states >= TagState.CHECKED.value

    @cached_property
    def untaggable(self) -> NDArray[np.intp]:
        """In order, the words that take no tag. One that came with a tag is like any other."""
        words = self.corpus.untaggable
        return words.compress(self.tags[words] == NO_TAG)

    @cached_property
    def done(self) -> NDArray[np.bool_]:
        """(words,): those that need no more work, as they are checked or take no tag."""
        if not len(self.untaggable):
            return self.checked
        done = self.checked.copy()
        done[self.untaggable] = True
        return done

    def takes_tag(self, words: slice | NDArray[np.integer]) -> NDArray[np.bool_]:
        return self.checked[words] | ~self.done[words]

    def right_to_left(self, sentence: int) -> bool:
        chosen = self.settings.right_to_left
        return self.corpus.right_to_left(sentence) if chosen is None else chosen

    def count(self, tag_id: int) -> int:
        return int(self.tag_counts[tag_id]) if tag_id < len(self.tag_counts) else 0

    def checked_count(self, words: range | None = None) -> int:
        stretch = self.checked if words is None else self.checked[words.start : words.stop]
        return int(np.count_nonzero(stretch))

    def taggable_count(self, words: range | None = None) -> int:
        """What `checked_count` is when the work is done."""
        words = range(self.corpus.word_count) if words is None else words
        first, stop = self.untaggable.searchsorted([words.start, words.stop]).tolist()
        return len(words) - int(stop - first)

    def differences(self, other: "ProjectState") -> NDArray[np.intp]:
        """The words whose tag or state differs in another state of the same corpus."""
        differ = self.tags != other.tags
        differ |= self.states != other.states
        return np.flatnonzero(differ)

    def first_unchecked(self, start: int = 0, stop: int | None = None) -> int | None:
        """The first word of the stretch that takes a tag, and that nobody has checked."""
        stretch = self.done[start:stop]
        if not len(stretch) or stretch[first := int(stretch.argmin())]:
            return None
        return start + first

    def tag_names(self, tags: NDArray[np.int32]) -> list[str | None]:
        names = np.full(self.tagset.next_id, None, object)
        for tag in self.tagset:
            names[tag.id] = tag.name
        return cast(list[str | None], names.take(tags).tolist())
