"""What a colleague decided otherwise, kept as marks until the person settles it."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.history.actions import decisions, put_marks
from hmmdesk.project.history.changes import Change, Credit
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.layers.numbering import numbered
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.project.text_edits.replace_words import Tokenisation, replace_words
from hmmdesk.translation import tr


@dataclass(frozen=True)
class OtherTag:
    author: str
    stamp: str
    tag_id: int
    name: str
    """In case the tag is deleted meanwhile."""

    @property
    def opinion(self) -> str:
        """The same however often she decides on it."""
        return f"{self.tag_id} {self.author}"

    def name_in(self, state: ProjectState) -> str:
        tag = state.tagset.by_id.get(self.tag_id)
        return tag.title if tag else self.name


@dataclass(frozen=True)
class OtherSplit:
    author: str
    ours: list[list[str]]
    """The sentences as they were here. If they have changed since, the question has lapsed."""
    offset: int
    """How many of their words come before the marked one."""
    wording: Tokenisation
    tags: Sequence[tuple[int, int, Sequence[str] | None]]
    """For each of the colleague's words: its tag, its state and the decision's `Credit`."""
    later: Mapping[str, Sequence[tuple[str | None, int, Sequence[str] | None]]] = field(
        default_factory=dict
    )
    """The same for each later layer, by its identity, with the values spelt out."""

    @property
    def theirs(self) -> list[list[str]]:
        return [[form for form, _ in sentence] for sentence in self.wording]

    @property
    def stamp(self) -> str:
        return hashlib.sha256(json.dumps(self.theirs).encode()).hexdigest()[:16]

    def sentences(self, state: ProjectState, word: int) -> range | None:
        corpus = state.corpus
        first = corpus.sentence_of(max(0, word - self.offset))
        sentences = range(first, min(first + len(self.ours), corpus.sentence_count))
        now = [corpus.spell(corpus.words_of(sentence)) for sentence in sentences]
        return sentences if now == self.ours else None


def stored(difference: OtherSplit | Sequence[OtherTag]) -> str | None:
    if isinstance(difference, OtherSplit):
        fields = asdict(difference)
        # So that a mark of format 1 is not taken for another when the same copy is merged again.
        if not difference.later:
            del fields["later"]
        return json.dumps(fields)
    return json.dumps(list(map(asdict, difference))) if difference else None


def other_tags(state: ProjectState, word: int) -> list[OtherTag]:
    text = state.marks.of(Mark.OTHER_TAG).get(int(state.corpus.word_ids[word]), "[]")
    return [OtherTag(**fields) for fields in json.loads(text)]


def other_split(state: ProjectState, word: int) -> OtherSplit | None:
    """It is asked about once, with the first layer."""
    if state.layer_id != FIRST:
        return None
    text = state.marks.of(Mark.OTHER_SPLIT).get(int(state.corpus.word_ids[word]))
    split = OtherSplit(**json.loads(text)) if text else None
    return split if split and split.sentences(state, word) else None


def unsettled(state: ProjectState) -> NDArray[np.int32]:
    """The words that have a difference to settle in this layer, in order."""
    marks, corpus = state.marks, state.corpus
    splits = [at for at in marks.words(Mark.OTHER_SPLIT, corpus).tolist() if other_split(state, at)]
    return np.union1d(marks.words(Mark.OTHER_TAG, corpus), np.array(splits, np.int32))


def settle_tag(state: ProjectState, word: int) -> list[Change]:
    """What goes with her own decision on a word, once she has seen her colleagues'."""
    stamps = [stamp for one in other_tags(state, word) for stamp in (one.stamp, one.opinion)]
    return _settled(state, word, Mark.OTHER_TAG, stamps)


def keep_split(state: ProjectState, word: int, split: OtherSplit) -> Action:
    changes = _settled(state.on(FIRST), word, Mark.OTHER_SPLIT, [split.stamp])
    label = tr("Keep the words around “{word}”", word=state.corpus.form(word))
    return Action(label, How.TEXT, tuple(changes), int(state.corpus.word_ids[word]))


def take_split(state: ProjectState, word: int, split: OtherSplit) -> Action:
    """The colleague's words and sentences, with her values on the words that are new here."""
    state = state.on(FIRST)
    sentences = split.sentences(state, word) or range(0)
    swap, moves = replace_words(state, [(sentences, split.wording)])
    words = swap.after.words.rows
    anchor = int(words["id"][min(split.offset, len(words) - 1)])
    start = state.corpus.words_of(sentences.start).start
    changes = [
        *_settled(state, word, Mark.OTHER_SPLIT, [split.stamp]),
        put_marks(state, Mark.EDITED, {anchor: split.stamp}),
        swap,
        *moves,
        *_her_values(swap.applied_to(state), start, split),
    ]
    label = tr("Take {author}’s words", author=split.author)
    return Action(label, How.MERGE, tuple(changes), anchor)


def _her_values(state: ProjectState, start: int, split: OtherSplit) -> Iterator[Change]:
    """`state` has her words from `start` on."""
    names = {tag.id: tag.name for tag in state.tagset}
    tags = [(names.get(tag), tag_state, credit) for tag, tag_state, credit in split.tags]
    # What she has not decided came with her file, and is no decision of ours either.
    nobodys = Credit(split.author, "#", How.SETTING.value)
    for layer in state.layers:
        view = state.on(layer.id)
        offered = tags if layer.id == FIRST else split.later.get(layer.entry.identity, ())
        taken = [
            (at, _present_name(view, name), tag_state, Credit(*credit) if credit else nobodys)
            for at, (name, tag_state, credit) in enumerate(offered, start)
            if name is not None and view.tags[at] == NO_TAG
        ]
        if taken:
            places, spelt, states, credits = zip(*taken, strict=True)
            admitting, values = numbered(view, spelt)
            yield from admitting
            yield replace(decisions(view, places, NO_TAG, values, states), credits=credits)


def _present_name(state: ProjectState, name: str) -> str:
    return name if state.tagset.find(name) else (state.settings.former_names or {}).get(name, name)


def _settled(state: ProjectState, word: int, kind: Mark, stamps: Sequence[str]) -> list[Change]:
    word_id = int(state.corpus.word_ids[word])
    seen = json.loads(state.marks.of(Mark.SETTLED).get(word_id, "[]"))
    return [
        put_marks(state, kind, {word_id: None}),
        put_marks(state, Mark.SETTLED, {word_id: json.dumps([*seen, *stamps])}),
    ]
