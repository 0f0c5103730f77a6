"""What the text and the table show of a word, line by line."""

from typing import NamedTuple

from hmmdesk.formats import LayerKind
from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.project.annotators.differences import other_split
from hmmdesk.project.layers.bundles import briefly_in
from hmmdesk.project.state.layers import LayerState, TagState
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE, Tag
from hmmdesk.translation import tr
from hmmdesk.wording import isolated


class Line(NamedTuple):
    """A visible layer."""

    id: int
    title: str
    kind: LayerKind
    is_corrected: bool

    @classmethod
    def of(cls, layer: LayerState) -> "Line":
        return cls(layer.id, layer.title, layer.kind, layer.is_corrected)

    @property
    def is_spelt(self) -> bool:
        """Whether its values are words, typed in any script and set in the text's font."""
        return self.kind in (LayerKind.LEMMA, LayerKind.GLOSS)

    @property
    def is_above_the_tag(self) -> bool:
        """Morphemes and glosses are what she reads in order to choose it."""
        return self.kind is LayerKind.GLOSS and not self.is_corrected

    def text(self, value: Tag) -> str:
        return briefly_in(self.kind, value)


class Cell(NamedTuple):
    """All that is shown of one word."""

    word: str
    tag: Tag | None
    state: TagState
    doubtful: bool
    changed: bool
    flagged: bool = False
    note: str = ""
    takes_tag: bool = True
    is_tag: bool = True
    below: tuple["Cell", ...] = ()
    """The word on each of the lines after its tag's."""
    disputed: bool = False
    """Whether a colleague's other value waits to be settled."""
    divided_by: str = ""
    """A colleague whose other division or spelling does."""

    @property
    def done(self) -> bool:
        """On all its lines."""
        own = self.state >= TagState.CHECKED or not self.takes_tag
        return own and all(cell.done for cell in self.below)

    @property
    def condition(self) -> str:
        return ", ".join([self._standing, *[tr("disputed")] * self.disputed])

    @property
    def _standing(self) -> str:
        if not self.takes_tag:
            return tr("takes no tag")
        if self.tag is None:
            return tr("no tag yet") if self.is_tag else tr("undecided")
        if self.state is TagState.UNCHECKED:
            return tr("unchecked, and the model disagrees") if self.doubtful else tr("unchecked")
        if self.state is TagState.NONE:
            doubtful, changed = (
                [tr("doubtful")] * self.doubtful,
                [tr("just changed")] * self.changed,
            )
            return ", ".join([tr("suggested"), *doubtful, *changed])
        return tr("corrected") if self.state is TagState.CORRECTED else tr("checked")

    @property
    def summary(self) -> str:
        return f"{isolated(self.tag.title)}, {self.condition}" if self.tag else self.condition

    @property
    def remarks(self) -> str:
        divided = self.divided_by and tr(
            "{author} divides or spells this differently", author=isolated(self.divided_by)
        )
        return ". ".join(filter(None, (tr("Flagged") * self.flagged, self.note, divided)))


def cells_of(suggestions: Suggestions, sentence: int, below: tuple[Line, ...]) -> tuple[Cell, ...]:
    """A whole sentence at once, which paints far faster than word by word."""
    state, words = suggestions.state, suggestions.state.corpus.words_of(sentence)
    ids = state.corpus.word_ids[words.start : words.stop].tolist()
    flags, notes = state.marks.of(Mark.FLAG), state.marks.of(Mark.NOTE)
    cells = _suggested(suggestions, sentence)
    lines = [
        _suggested(suggestions.on(line.id), sentence)
        if line.id in suggestions.lines
        else _stored(suggestions, sentence, line)
        for line in below
    ]
    return tuple(
        cell._replace(flagged=word_id in flags, note=notes.get(word_id, ""), below=tuple(lower))
        for word_id, cell, *lower in zip(ids, cells, *lines, strict=True)
    )


def _suggested(line: Suggestions, sentence: int) -> list[Cell]:
    state, words = line.state, line.state.corpus.words_of(sentence)
    span = slice(words.start, words.stop)
    columns = (
        state.corpus.spell(words),
        line.shown(sentence).tolist(),
        state.states[span].tolist(),
        line.doubtful(sentence).tolist(),
        line.of(sentence).changed.tolist(),
        state.takes_tag(span).tolist(),
    )
    is_tag = state.layer.kind is LayerKind.TAG
    cells = [
        Cell(
            word,
            line.tag(tag),
            TagState(stored),
            doubtful,
            changed,
            takes_tag=takes_tag,
            is_tag=is_tag,
        )
        for word, tag, stored, doubtful, changed, takes_tag in zip(*columns, strict=True)
    ]
    return _with_differences(state, words, cells)


def _with_differences(state: ProjectState, words: range, cells: list[Cell]) -> list[Cell]:
    values, splits = state.marks.of(Mark.OTHER_TAG), state.marks.of(Mark.OTHER_SPLIT)
    if values or splits:
        for at, word_id in enumerate(state.corpus.word_ids[words.start : words.stop].tolist()):
            if word_id in values:
                cells[at] = cells[at]._replace(disputed=True)
            if word_id in splits and (split := other_split(state, words[at])):
                cells[at] = cells[at]._replace(divided_by=split.author)
    return cells


def _stored(suggestions: Suggestions, sentence: int, line: Line) -> list[Cell]:
    """For a layer that is only shown, for a preview, and for one that has just been removed."""
    words, layer = suggestions.state.corpus.words_of(sentence), suggestions.state.by_id.get(line.id)
    if layer is None:
        return [Cell("", None, TagState.NONE, False, False, takes_tag=False)] * len(words)
    span = slice(words.start, words.stop)
    pairs = zip(layer.tags[span].tolist(), layer.states[span].tolist(), strict=True)
    # Where nothing is to be decided, "no value" is just a gap.
    gap = None if line.is_corrected else layer.tagset.by_name.get(NO_VALUE)
    return [
        Cell(
            "",
            None if gap and tag == gap.id else layer.tagset.by_id.get(tag),
            TagState(stored),
            False,
            False,
            takes_tag=line.is_corrected,
        )
        for tag, stored in pairs
    ]


def basis_of(suggestions: Suggestions, sentence: int) -> tuple[object, ...]:
    """`cells_of` gives the same for as long as this is equal, and takes far longer."""
    state, words = suggestions.state, suggestions.state.corpus.words_of(sentence)
    span = slice(words.start, words.stop)
    parts: list[object] = [suggestions.on(line).of(sentence) for line in suggestions.lines]
    for layer in state.layers:
        # A lemma never changes its spelling, but a tag does.
        tagset = layer.tagset if layer.kind is LayerKind.TAG else None
        stored = layer.tags[span].tobytes(), layer.states[span].tobytes()
        parts += (*stored, tagset, layer.settings, layer.marks)
    return tuple(parts)
