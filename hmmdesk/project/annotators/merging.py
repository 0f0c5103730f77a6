"""Bringing a colleague's work into a project, as one action.

A decision comes over if the colleague made it knowing ours, or if we made none. Where two people
decided without knowing of each other, nothing changes until the difference is settled.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hmmdesk.disk import same_file
from hmmdesk.errors import FileError
from hmmdesk.file_names import storable
from hmmdesk.formats import LayerColumns
from hmmdesk.progress import Progress, stage, step, unwatched
from hmmdesk.project.annotators import differences
from hmmdesk.project.annotators.copies import Copy, Pair, not_held, pair_documents
from hmmdesk.project.annotators.differences import OtherSplit
from hmmdesk.project.annotators.layer_merge import LayerMerge
from hmmdesk.project.annotators.matching import pair_layers
from hmmdesk.project.annotators.new_layers import adopted_layer
from hmmdesk.project.annotators.text_differences import Divisions, Proposed, blocks
from hmmdesk.project.annotators.votes import Votes
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.history.actions import decisions
from hmmdesk.project.history.swap_layers import SwapLayer
from hmmdesk.project.history.undo_log import How
from hmmdesk.project.project import Draft, Project
from hmmdesk.project.state.corpus import Corpus, DocumentEntry
from hmmdesk.project.state.layers import FIRST, TagState, column_in
from hmmdesk.project.state.marks import BY_HAND, Mark
from hmmdesk.project.text_edits.alignment import agreeing, align
from hmmdesk.project.text_edits.replace_words import Tokenisation, replace_words
from hmmdesk.translation import tr


@dataclass(frozen=True)
class Merged:
    """What a merge brought, in all layers."""

    author: str
    decisions: int = 0
    marks: int = 0
    documents: int = 0
    tags: int = 0
    layers: int = 0
    left: int = 0
    """Her decisions on words that only we have split or merged, which have nowhere to go."""
    differences: int = 0
    """All that now wait to be settled."""
    layers_left: tuple[str, ...] = ()
    """The titles of the layers that have decisions of hers, and that we do not correct."""


def merge_copy(project: Project, path: Path, progress: Progress = unwatched) -> Merged:
    if same_file(path, project.path):
        raise FileError(path, tr("this is the open project. Choose your colleague’s copy of it."))
    # Merging a damaged project into its restored backup is how the last work is rescued.
    with Project(path, writable=False, check=False) as other:
        theirs, votes = Copy.read(other), Votes.read(other)
    ours = Copy.read(project)
    own_votes = Votes.read(project)
    pairs = pair_documents(ours, theirs, path, stage(progress, 0, 0.4))
    with project.compose(tr("Merge {file}", file=storable(path.name)), How.MERGE) as draft:
        merge = _Merge(draft, ours, theirs, pairs)
        merge.compare(stage(progress, 0.4, 0.7))
        for entry in theirs.state.corpus.documents:
            if entry.digest not in ours.removed and not_held(entry, theirs, pairs):
                merge.adopt(entry, stage(progress, 0.7, 1))
        merge.record_votes(own_votes, votes)
    state = project.state
    waiting = sum(len(differences.unsettled(state.on(layer.id))) for layer in state.corrected)
    return Merged(theirs.author, **merge.counts, differences=waiting, layers_left=merge.layers_left)


class _Merge:
    def __init__(self, draft: Draft, ours: Copy, theirs: Copy, pairs: Sequence[Pair]) -> None:
        """It begins by bringing over the layers that only she has."""
        self.counts: Counter[str] = Counter()
        self._draft, self._theirs, self._pairs = draft, theirs, pairs
        self._adopted: list[Pair] = []
        partners = pair_layers(ours, theirs, pairs)
        taken = {layer.name.casefold() for layer in ours.state.layers} | ours.removed_layers
        for hers in theirs.state.layers:
            if hers.id not in partners.values() and hers.entry.identity not in taken:
                layer = adopted_layer(draft.state, theirs.on(hers.id), pairs)
                draft.apply([SwapLayer(None, layer)])
                partners[layer.id] = hers.id
                self.counts["layers"] += 1
        self._ours = replace(ours, state=draft.state)
        self._layers = {
            one: LayerMerge(draft, self._ours.on(one), theirs.on(partners[one]), self.counts)
            for one in draft.state.by_id
            if one in partners
        }
        # What we only show is read only, unless it has come just now.
        self._compared = [
            layer
            for one, layer in self._layers.items()
            if one not in ours.state.by_id
            or (layer.ours.state.layer.is_corrected and _is_worked_on(layer.theirs))
        ]

    @property
    def layers_left(self) -> tuple[str, ...]:
        merged = {layer.theirs.state.layer_id for layer in self._compared}
        known = {layer.theirs.state.layer_id: layer.ours for layer in self._layers.values()}
        return tuple(
            hers.title
            for hers in self._theirs.state.corrected
            if hers.id not in merged
            and self._theirs.on(hers.id).all_credits.difference(
                known[hers.id].all_credits if hers.id in known else ()
            )
        )

    def compare(self, progress: Progress) -> None:
        """Merge the documents that both have."""
        for at, layer in enumerate(self._compared):
            layer.compare(self._pairs, step(progress, at, len(self._compared)))
        for layer in self._compared:
            layer.uncheck_later(self._compared)
        for pair in self._pairs:
            progress(1)
            self._dispute_splits(pair)
            self._layers[FIRST].take_marks(pair, Mark.FLAG, Mark.NOTE)
            for layer in self._compared:
                layer.take_marks(pair, Mark.DISMISSED)

    def adopt(self, entry: DocumentEntry, progress: Progress) -> None:
        """Bring over a document that only the colleague has, just as she has it."""
        other = self._theirs.state
        for layer in self._layers.values():
            layer.admit_values(entry)
        self._draft.add_documents([self._incoming(entry)], progress)
        pair = self._pair_with_last(entry)
        state = self._draft.state
        if differing := list(blocks(pair, state.corpus, other.corpus)):
            tokenisations = (
                (ours, _tokenisation(other.corpus, theirs)) for ours, theirs in differing
            )
            self._draft.apply([replace_words(state, tokenisations)[0]])
            pair = self._pair_with_last(entry)
        for layer_id in state.by_id:
            if layer_id in self._layers:
                self._layers[layer_id].copy(pair)
                self._layers[layer_id].take_marks(pair, Mark.DISMISSED)
            else:
                self._uncheck(layer_id, pair.ours.words)
        self._layers[FIRST].take_marks(pair, Mark.FLAG, Mark.NOTE, *BY_HAND)
        self._adopted.append(pair)
        self.counts["documents"] += 1

    def record_votes(self, ours: Votes, theirs: Votes) -> None:
        for layer in self._compared:
            layer.record_votes(ours, theirs, [*self._pairs, *self._adopted])

    def _incoming(self, entry: DocumentEntry) -> Incoming:
        """Her file, with each layer in the column that she has it in."""
        file = LayerColumns(entry.as_imported())
        layers, columns = {}, {}
        for layer in self._draft.state.layers[1:]:
            if merge := self._layers.get(layer.id):
                column = column_in(merge.theirs.state.layer, entry.digest)
                # Without the file's tags that she has since renamed or done away with.
                layers[layer.entry] = [
                    name if name is not None and layer.tagset.find(name) else None
                    for name in file.read(column)
                ]
                columns[layer.entry.identity] = column
        states = self._theirs.state.states[entry.words.start : entry.words.stop]
        checked = not np.any(states == TagState.UNCHECKED.value)
        return Incoming(file.document, checked, entry.path, layers=layers, columns=columns)

    def _uncheck(self, layer_id: int, words: range) -> None:
        """She cannot have checked a column that is no layer of hers."""
        state = self._draft.state.on(layer_id)
        if len(ticked := np.flatnonzero(state.checked[words.start : words.stop]) + words.start):
            kept = state.tags[ticked]
            self._draft.apply([decisions(state, ticked, kept, kept, TagState.UNCHECKED)])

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
                at not in offered and layer.is_news(at)
                for at in hers[~np.isin(hers, pair.words[1])].tolist()
                for layer in self._compared
            )
        self._layers[FIRST].mark(Mark.OTHER_SPLIT, texts)

    def _other_split(self, ours: range, proposal: list[list[Proposed]]) -> tuple[int, OtherSplit]:
        corpus = self._ours.state.corpus
        spelt = [corpus.spell(corpus.words_of(sentence)) for sentence in ours]
        offset = agreeing(spelt[0], [one.form for one in proposal[0]])
        offset = min(offset, sum(map(len, spelt)) - 1)
        hers = [one.theirs for sentence in proposal for one in sentence]
        first, *others = self._layers.values()
        later = {layer.ours.state.layer.entry.identity: layer.spelt(hers) for layer in others}
        tokenisation = [[(one.form, one.space) for one in sentence] for sentence in proposal]
        split = OtherSplit(
            self._theirs.author, spelt, offset, tokenisation, first.numbered(hers), later
        )
        return int(corpus.starts[ours.start]) + offset, split

    def _pair_with_last(self, entry: DocumentEntry) -> Pair:
        corpus = self._draft.state.corpus
        last = corpus.documents[-1]
        spelt = corpus.spell(last.words), self._theirs.state.corpus.spell(entry.words)
        return Pair(last, entry, align(*spelt))


def _is_worked_on(copy: Copy) -> bool:
    return copy.state.layer.is_corrected or bool(copy.credits)


def _tokenisation(corpus: Corpus, sentences: range) -> Tokenisation:
    return [
        list(
            zip(corpus.spell(words), corpus.spaces[words.start : words.stop].tolist(), strict=True)
        )
        for words in map(corpus.words_of, sentences)
    ]
