"""Bringing a colleague's work into a project, as one action.

A decision comes over if the colleague made it knowing ours, or if we made none. Where two people
decided without knowing of each other, nothing changes until the difference is settled.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hmmdesk.disk import same_file
from hmmdesk.errors import FileError
from hmmdesk.file_names import storable
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.project.annotators import differences
from hmmdesk.project.annotators.copies import Copy, Pair, matching_tags, not_held, pair_documents
from hmmdesk.project.annotators.differences import OtherSplit, OtherTag
from hmmdesk.project.annotators.notes import incoming_marks
from hmmdesk.project.annotators.text_differences import Divisions, Proposed, blocks
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.history.actions import decisions, put_marks
from hmmdesk.project.history.changes import Credit, SwapTags
from hmmdesk.project.history.undo_log import How
from hmmdesk.project.project import Draft, Project
from hmmdesk.project.state.corpus import Corpus, DocumentEntry
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.marks import BY_HAND, Mark
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.project.text_edits.alignment import agreeing, align
from hmmdesk.project.text_edits.replace_words import Tokenisation, replace_words
from hmmdesk.translation import tr


@dataclass(frozen=True)
class Merged:
    """What a merge brought."""

    author: str
    decisions: int = 0
    marks: int = 0
    documents: int = 0
    tags: int = 0
    left: int = 0
    """Her decisions on words that only we have split or merged, which have nowhere to go."""
    differences: int = 0
    """All that now wait to be settled."""


def merge_copy(project: Project, path: Path, progress: Progress = unwatched) -> Merged:
    if same_file(path, project.path):
        raise FileError(path, tr("this is the open project. Choose your colleague’s copy of it."))
    # Merging a damaged project into its restored backup is how the last work is rescued.
    with Project(path, writable=False, check=False) as other:
        theirs = Copy.read(other)
    ours = Copy.read(project)
    pairs = pair_documents(ours, theirs, path, stage(progress, 0, 0.5))
    with project.compose(tr("Merge {file}", file=storable(path.name)), How.MERGE) as draft:
        merge = _Merge(draft, ours, theirs)
        for pair in pairs:
            progress(0.5)
            merge.compare(pair)
        for entry in theirs.state.corpus.documents:
            if entry.digest not in ours.removed and not_held(entry, theirs, pairs):
                merge.adopt(entry, stage(progress, 0.5, 1))
    waiting = len(differences.unsettled(project.state))
    return Merged(theirs.author, **merge.counts, differences=waiting)


class _Merge:
    def __init__(self, draft: Draft, ours: Copy, theirs: Copy) -> None:
        self.counts: Counter[str] = Counter()
        self._draft, self._ours, self._theirs = draft, ours, theirs
        self._tag_ids = matching_tags(ours, theirs)

    def compare(self, pair: Pair) -> None:
        """Merge a document that both have."""
        one, other = self._ours.state, self._theirs.state
        here, there = pair.words
        other_tag = one.tags[here] != self._tag_ids[other.tags[there]]
        differ = other_tag | (other.checked[there] & ~one.checked[here])
        taken, disputed = [], {}
        for word, partner in zip(here[differ].tolist(), there[differ].tolist(), strict=True):
            match self._verdict(word, partner, pair):
                case "take":
                    taken.append((word, partner))
                case "ask":
                    disputed[word] = partner
        self._take(taken)
        self._dispute(pair, disputed)
        self._dispute_splits(pair)
        self._take_marks(pair, Mark.FLAG, Mark.NOTE, Mark.DISMISSED)

    def adopt(self, entry: DocumentEntry, progress: Progress) -> None:
        """Bring over a document that only the colleague has, just as she has it."""
        other, source = self._theirs.state, entry.as_imported()
        words = slice(entry.words.start, entry.words.stop)
        self._our_tags(other.tags[words])
        checked = not np.any(other.states[words] == TagState.UNCHECKED.value)
        self._draft.add_documents([Incoming(source, checked, entry.path)], progress)
        pair = self._pair_with_last(entry)
        state = self._draft.state
        if differing := list(blocks(pair, state.corpus, other.corpus)):
            tokenisations = (
                (ours, _tokenisation(other.corpus, theirs)) for ours, theirs in differing
            )
            self._draft.apply([replace_words(state, tokenisations)[0]])
            pair = self._pair_with_last(entry)
        state, (here, there) = self._draft.state, pair.words
        differ = state.tags[here] != self._tag_ids[other.tags[there]]
        differ |= state.states[here] != other.states[there]
        differ |= np.isin(other.corpus.word_ids[there], list(self._theirs.credits))
        self._take(list(zip(here[differ].tolist(), there[differ].tolist(), strict=True)))
        self._take_marks(pair, Mark.FLAG, Mark.NOTE, Mark.DISMISSED, *BY_HAND)
        self.counts["documents"] += 1

    def _verdict(self, word: int, partner: int, pair: Pair) -> str:
        ours, theirs = self._ours, self._theirs
        mine, hers = ours.last_credit(word), theirs.last_credit(partner)
        # Without a decision a tag is the common source's, unless the history was left out.
        if hers is None and pair.same_source and pair.theirs.id in theirs.traced:
            return "keep"
        if ours.has_seen(word, self._credit(partner).stamp):
            return "keep"
        untouched = mine is None and pair.same_source and pair.ours.id in ours.traced
        if hers and (untouched or (mine and theirs.has_seen(partner, mine.stamp))):
            return "take"
        if not theirs.state.checked[partner]:
            return "keep"
        if not ours.state.checked[word]:
            # A tag that we cleared is not brought back by one that has no date.
            return "keep" if mine and not hers else "take"
        return "keep" if ours.has_seen(word, self._rival(partner).opinion) else "ask"

    def _take(self, words: Sequence[tuple[int, int]]) -> None:
        if not words:
            return
        here, there = map(list, zip(*words, strict=True))
        other = self._theirs.state
        tags = self._our_tags(other.tags[there])
        change = decisions(self._draft.state, here, NO_TAG, tags, other.states[there])
        credits = list(map(self._credit, there))
        self._draft.apply([replace(change, credits=credits)])
        self.counts["decisions"] += len(words)

    def _dispute(self, pair: Pair, disputed: dict[int, int]) -> None:
        """What the colleague says now replaces what she said at an earlier merge."""
        other, corpus = self._theirs.state, self._draft.state.corpus
        self._our_tags(other.tags[list(disputed.values())])
        state = self._draft.state
        marked = state.marks.words(Mark.OTHER_TAG, corpus)
        earlier = marked[np.isin(marked, pair.words[0], kind="table")]
        texts = {}
        for word in {*earlier.tolist(), *disputed}:
            partner = int(pair.words[1][pair.words[0].searchsorted(word)])
            hers = self._rival(partner)
            rivals = [
                one for one in differences.other_tags(state, word) if one.author != hers.author
            ]
            rivals += [hers] * (word in disputed)
            rivals.sort(key=lambda rival: rival.author)
            texts[int(corpus.word_ids[word])] = differences.stored(rivals)
        self._mark(Mark.OTHER_TAG, texts)

    def _rival(self, partner: int) -> OtherTag:
        credit, other = self._credit(partner), self._theirs.state
        name = other.tag_names(other.tags[partner : partner + 1])[0] or ""
        return OtherTag(credit.author, credit.stamp, int(self._tag_ids[other.tags[partner]]), name)

    def _dispute_splits(self, pair: Pair) -> None:
        corpus, other = self._ours.state.corpus, self._theirs.state.corpus
        divisions, texts = Divisions(self._ours, self._theirs, pair), {}
        for block in blocks(pair, corpus, other):
            proposal = divisions.proposal(block)
            word, split = self._other_split(block.ours, proposal)
            if split.theirs != split.ours and not self._ours.has_seen(word, split.stamp):
                texts[int(corpus.word_ids[word])] = differences.stored(split)
            hers = np.arange(other.starts[block.theirs.start], other.starts[block.theirs.stop])
            offered = {one.theirs for sentence in proposal for one in sentence}
            self.counts["left"] += sum(
                at not in offered and self._is_news(at)
                for at in hers[~np.isin(hers, pair.words[1])].tolist()
            )
        self._mark(Mark.OTHER_SPLIT, texts)

    def _other_split(self, ours: range, proposal: list[list[Proposed]]) -> tuple[int, OtherSplit]:
        corpus, other = self._ours.state.corpus, self._theirs.state
        spelt = [corpus.spell(corpus.words_of(sentence)) for sentence in ours]
        offset = agreeing(spelt[0], [one.form for one in proposal[0]])
        offset = min(offset, sum(map(len, spelt)) - 1)
        tagging = [
            (NO_TAG, TagState.NONE.value, None)
            if at is None
            else (
                int(self._our_tags(other.tags[[at]])[0]),
                int(other.states[at]),
                self._theirs.last_credit(at),
            )
            for sentence in proposal
            for *_, at in sentence
        ]
        tokenisation = [[(one.form, one.space) for one in sentence] for sentence in proposal]
        split = OtherSplit(self._theirs.author, spelt, offset, tokenisation, tagging)
        return int(corpus.starts[ours.start]) + offset, split

    def _is_news(self, partner: int) -> bool:
        credit = self._theirs.last_credit(partner)
        return credit is not None and credit not in self._ours.all_credits

    def _take_marks(self, pair: Pair, *kinds: Mark) -> None:
        for kind in kinds:
            texts = incoming_marks(self._draft.state, self._ours, self._theirs, pair, kind)
            self._mark(kind, texts)
            self.counts["marks"] += len(texts) * (kind in (Mark.FLAG, Mark.NOTE))

    def _credit(self, partner: int) -> Credit:
        """Where her history is silent, the tag stands in for the time, so that a change shows."""
        state = self._theirs.state
        unknown = Credit(self._theirs.author, f"#{state.tags[partner]}", How.IMPORT.value)
        return self._theirs.last_credit(partner) or unknown

    def _mark(self, kind: Mark, texts: Mapping[int, str | None]) -> None:
        change = put_marks(self._draft.state, kind, texts)
        if change.before or change.after:
            self._draft.apply([change])

    def _our_tags(self, tags: NDArray[np.int32]) -> NDArray[np.int32]:
        """The colleague's tags by our ids. Those that we lack join the tagset."""
        by_id = self._theirs.state.tagset.by_id
        lacking = [by_id[tag] for tag in np.unique(tags[self._tag_ids[tags] < 0]).tolist()]
        if admitted := self._draft.state.tagset.admit(lacking):
            self._draft.apply([SwapTags((), tuple(admitted))])
            self.counts["tags"] += len(admitted)
        for tag in lacking:
            self._tag_ids[tag.id] = self._draft.state.tagset.by_name[tag.name].id
        return self._tag_ids[tags]

    def _pair_with_last(self, entry: DocumentEntry) -> Pair:
        corpus = self._draft.state.corpus
        last = corpus.documents[-1]
        spelt = corpus.spell(last.words), self._theirs.state.corpus.spell(entry.words)
        return Pair(last, entry, align(*spelt))


def _tokenisation(corpus: Corpus, sentences: range) -> Tokenisation:
    return [
        list(
            zip(corpus.spell(words), corpus.spaces[words.start : words.stop].tolist(), strict=True)
        )
        for words in map(corpus.words_of, sentences)
    ]
