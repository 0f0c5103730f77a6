"""What a colleague decided otherwise, kept as marks until the person settles it."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import LayerKind
from hmmdesk.project.history.actions import decisions, put_marks
from hmmdesk.project.history.changes import Change, Credit, SwapMarks
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.layers.numbering import numbered
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.project.text_edits import lineage
from hmmdesk.project.text_edits.replace_words import Tokenisation, replace_stretch
from hmmdesk.translation import tr

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class OtherTag:
    author: str
    stamp: str
    tag_id: int
    name: str
    """In case the tag is deleted meanwhile."""
    overruled: Sequence[str] = ()
    """The stamps of the decisions that she had seen."""

    def name_in(self, state: ProjectState) -> str:
        tag = state.tagset.by_id.get(self.tag_id)
        return tag.title if tag else self.name


@dataclass(frozen=True)
class OtherSplit:
    """A colleague's version of some neighbouring words. With no words, it is about a break."""

    author: str
    ours: list[list[str]]
    """The words here, in a list for each sentence. If they change, the question has lapsed."""
    offset: int
    """How many of them come before the marked word."""
    wording: Tokenisation
    tags: Sequence[tuple[int, int, Sequence[str] | None]] = ()
    """For each of the colleague's words: its tag, its state and the decision's `Credit`."""
    later: Mapping[str, Sequence[tuple[str | None, int, Sequence[str] | None]]] = field(
        default_factory=dict
    )
    """The same for each later layer, by its identity. A value is its identity, or spelt out."""
    edits: Sequence[str] = ()
    """The lineage of her version."""
    contested: bool = False
    """Whether we have changed them too, in a way that she has not seen."""

    @property
    def theirs(self) -> list[list[str]]:
        return [[form for form, _ in sentence] for sentence in self.wording]

    def says_the_same(self, other: "OtherSplit") -> bool:
        return (self.ours, self.theirs) == (other.ours, other.theirs)


@dataclass(frozen=True, kw_only=True)
class OpenSplit(OtherSplit):
    """A `proposal` widened to its sentences as they are now, which may have changed around it."""

    proposal: OtherSplit
    words: range
    """Those that it is about."""
    sentences: range

    @classmethod
    def of(cls, state: ProjectState, word: int, proposal: OtherSplit) -> "OpenSplit | None":
        corpus, start = state.corpus, word - proposal.offset
        words = range(start, start + sum(map(len, proposal.ours)))
        # With no words, these are the two on either side of the break.
        low, high = sorted((words.start, words.stop - 1))
        document = corpus.document_of(corpus.sentence_of(word))
        if low not in document.words or high not in document.words:
            return None
        sentences = range(corpus.sentence_of(low), corpus.sentence_of(high) + 1)
        lead = range(corpus.starts[sentences.start], words.start)
        tail = range(words.stop, corpus.starts[sentences.stop])
        now = [corpus.spell(corpus.words_of(sentence)) for sentence in sentences]
        if now != _between(corpus.spell(lead), proposal.ours, corpus.spell(tail)):
            return None
        before, after = (
            [(corpus.form(at), bool(corpus.spaces[at])) for at in one] for one in (lead, tail)
        )
        offered = _between(before, proposal.wording, after)
        return cls(
            proposal.author,
            now,
            word - lead.start,
            offered,
            proposal=proposal,
            words=words,
            sentences=sentences,
        )


def stored(difference: OtherSplit | Sequence[OtherSplit] | Sequence[OtherTag]) -> str | None:
    several = [difference] if isinstance(difference, OtherSplit) else difference
    return json.dumps([asdict(one) for one in several]) if several else None


def other_tags(state: ProjectState, word: int) -> list[OtherTag]:
    text = state.marks.of(Mark.OTHER_TAG).get(int(state.corpus.word_ids[word]), "[]")
    return [OtherTag(**fields) for fields in json.loads(text)]


def other_splits(state: ProjectState, word: int) -> list[OpenSplit]:
    """They are asked about once, with the first layer."""
    text = state.marks.of(Mark.OTHER_SPLIT).get(int(state.corpus.word_ids[word]))
    if not text or state.layer_id != FIRST:
        return []
    # Format 1 has just one, which is of whole sentences.
    several = json.loads(text if text.startswith("[") else f"[{text}]")
    return list(filter(None, (OpenSplit.of(state, word, OtherSplit(**one)) for one in several)))


def other_split(state: ProjectState, word: int) -> OpenSplit | None:
    return next(iter(other_splits(state, word)), None)


def unsettled(state: ProjectState) -> NDArray[np.int32]:
    """The words that have a difference to settle in this layer, in order."""
    marks, corpus = state.marks, state.corpus
    splits = [at for at in marks.words(Mark.OTHER_SPLIT, corpus).tolist() if other_split(state, at)]
    return np.union1d(marks.words(Mark.OTHER_TAG, corpus), np.array(splits, np.int32))


def settle_tag(state: ProjectState, word: int) -> list[Change]:
    """What goes with her own decision on a word, once she has seen her colleagues'."""
    word_id = int(state.corpus.word_ids[word])
    stamps = [stamp for one in other_tags(state, word) for stamp in (one.stamp, *one.overruled)]
    return [put_marks(state, Mark.OTHER_TAG, {word_id: None}), overrule(state, {word_id: stamps})]


def overrule(state: ProjectState, stamps: Mapping[int, Iterable[str]]) -> SwapMarks:
    """Record, by word id, decisions that are not in this history and no longer count."""
    had = state.marks.of(Mark.SETTLED)
    texts = {
        word_id: json.dumps(sorted({*json.loads(had.get(word_id, "[]")), *more}))
        for word_id, more in stamps.items()
        if more
    }
    return put_marks(state, Mark.SETTLED, texts)


def keep_split(state: ProjectState, word: int, split: OpenSplit) -> Action:
    """It counts as an edit that follows hers, so she is offered ours in turn."""
    state = state.on(FIRST)
    ids, words = state.corpus.word_ids, split.words
    ours = lineage.of_words(state, words) if words else lineage.of_break(state, word)
    edits = {*ours, *split.proposal.edits, lineage.new_edit()}
    changes = (
        _answered(state, word, split, int(ids[word])),
        _descended(state, ids[words.start : words.stop].tolist(), int(ids[word]), edits),
    )
    label = tr("Keep the words around “{word}”", word=state.corpus.form(word))
    return Action(label, How.TEXT, changes, int(ids[word]))


def take_split(state: ProjectState, word: int, split: OpenSplit) -> Action:
    """The colleague's words and sentences, with her values on the words that are new here."""
    state = state.on(FIRST)
    old, starts = split.words, state.corpus.starts
    lead, tail = old.start - starts[split.sentences.start], starts[split.sentences.stop] - old.stop
    swap, moves = replace_stretch(state, split.sentences, split.wording, lead, tail)
    ids = swap.after.words.rows["id"].tolist()
    anchor = ids[min(lead + split.proposal.offset, len(ids) - 1)]
    # If nobody made that version by hand, taking it is the edit.
    edits = set(split.proposal.edits) or {lineage.new_edit()}
    changes = [
        _answered(state, word, split, anchor),
        _descended(state, ids[lead : len(ids) - tail], anchor, edits),
        swap,
        *moves,
        *_her_values(swap.applied_to(state), old.start, split.proposal, state.corpus.next_word),
    ]
    if old and (before := lineage.of_break(state, old.start)):
        changes.append(lineage.marked(state, Mark.EDITED_BREAK, [ids[lead]], before))
    label = tr("Take {author}’s words", author=split.author)
    return Action(label, How.MERGE, tuple(changes), anchor)


def _answered(state: ProjectState, word: int, split: OpenSplit, heir: int) -> SwapMarks:
    """The word's other questions go on waiting, on the word with the id `heir`."""
    rest = [one.proposal for one in other_splits(state, word) if one != split]
    texts = {int(state.corpus.word_ids[word]): None, heir: stored(rest)}
    return put_marks(state, Mark.OTHER_SPLIT, texts)


def _descended(state: ProjectState, word_ids: list[int], anchor: int, edits: set[str]) -> SwapMarks:
    """The lineage of the words or, with none, of the break before the `anchor`."""
    if word_ids:
        return lineage.marked(state, Mark.EDITED, word_ids, edits)
    return lineage.marked(state, Mark.EDITED_BREAK, [anchor], edits)


def _her_values(
    state: ProjectState, start: int, split: OtherSplit, new_id: int
) -> Iterator[Change]:
    """`state` has her words from `start` on. Those that are new have ids from `new_id` on."""
    identities = {tag.id: tag.identity for tag in state.tagset}
    tags = [(identities.get(tag), tag_state, credit) for tag, tag_state, credit in split.tags]
    # What she has not decided came with her file, and is no decision of ours either.
    nobodys = Credit(split.author, "#", How.SETTING.value)
    for layer in state.layers:
        view = state.on(layer.id)
        offered = tags if layer.id == FIRST else split.later.get(layer.entry.identity, ())
        names = _names(view, [value for value, _, _ in offered])
        taken = [
            (at, name, tag_state, Credit(*credit) if credit else nobodys)
            for at, (name, (_, tag_state, credit)) in enumerate(
                zip(names, offered, strict=True), start
            )
            if name is not None and view.tags[at] == NO_TAG and view.corpus.word_ids[at] >= new_id
        ]
        if taken:
            places, spelt, states, credits = zip(*taken, strict=True)
            admitting, values = numbered(view, spelt)
            yield from admitting
            yield replace(decisions(view, places, NO_TAG, values, states), credits=credits)


def _names(state: ProjectState, values: list[str | None]) -> list[str | None]:
    """A tag that has gone meanwhile is left out. The next merge knows where it went."""
    if state.layer.kind is not LayerKind.TAG:
        return values
    names = {key: tag.name for tag in state.tagset for key in (tag.name, tag.identity)}
    return [names.get(value or "") for value in values]


def _between(
    lead: list[_Item], sentences: Sequence[Sequence[_Item]], tail: list[_Item]
) -> list[list[_Item]]:
    whole = [list(sentence) for sentence in sentences]
    whole[0][:0] = lead
    whole[-1] += tail
    return whole
