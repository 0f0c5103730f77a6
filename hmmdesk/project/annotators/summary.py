"""What a merge does, in the words of both the window and the command."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated, listed


class Replaced(NamedTuple):
    """A value that was checked here, and the colleague's that takes its place."""

    document: str
    sentence: int
    word: str
    layer: str
    old: str
    new: str
    author: str


@dataclass
class Tally:
    """What a merge has brought so far, in all layers."""

    authors: Counter[str] = field(default_factory=Counter)
    """The number of decisions by each."""
    replaced: list[Replaced] = field(default_factory=list)
    unchecked: int = 0
    """Values that lose their tick, since they disagree with a tag."""
    text_edits: int = 0
    contested: int = 0
    """Of the text edits, those on words that we have changed too."""
    marks: int = 0
    documents: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    layers: list[str] = field(default_factory=list)
    left: int = 0
    """Her decisions on words that we have split or merged, which have nowhere to go."""
    left_by_version: int = 0
    """Her decisions and text edits where her version of a file differs from ours."""
    layers_left: list[str] = field(default_factory=list)
    """The titles of the layers that have decisions of hers, and that we do not correct."""

    @property
    def decisions(self) -> int:
        return self.authors.total()


@dataclass(frozen=True)
class Merged:
    author: str
    stamp: str | None
    """That of her file."""
    changed: bool
    tally: Tally
    differences: int
    """All that now wait to be settled."""

    @property
    def lines(self) -> list[str]:
        """They are as true before the merge as after it."""
        found = self._brought() if self.changed else [self._nothing_new]
        return [*found, *self._left()]

    @property
    def news(self) -> str:
        """In short, once it is done."""
        tally, author = self.tally, isolated(self.author)
        documents, tags, layers = map(len, (tally.documents, tally.tags, tally.layers))
        parts = {
            trn("{count} decision", "{count} decisions", tally.decisions): tally.decisions,
            trn("{count} flag or note", "{count} flags and notes", tally.marks): tally.marks,
            trn("{count} document", "{count} documents", documents): documents,
            trn("{count} new tag", "{count} new tags", tags): tags,
            trn("{count} layer", "{count} layers", layers): layers,
        }
        if not self.changed:
            lead = self._nothing_new
        elif brought := ", ".join(part for part, count in parts.items() if count):
            # Translators: {things} is a list such as "3 decisions, 1 document".
            lead = tr("Merged {author}’s copy: {things} came over.", author=author, things=brought)
        else:
            lead = tr("Merged {author}’s copy.", author=author)
        return " ".join([lead, *self._left()])

    @property
    def _nothing_new(self) -> str:
        return tr("{author}’s copy has nothing new.", author=isolated(self.author))

    def _brought(self) -> list[str]:
        tally = self.tally
        shares = [
            tr("{number} by {author}", number=f"{count:,}", author=isolated(author))
            for author, count in tally.authors.most_common()
        ]
        lines = [
            trn(
                "{count} decision comes over: {shares}.",
                "{count} decisions come over: {shares}.",
                tally.decisions,
                shares=listed(shares),
            )
            if shares
            else tr("No decision comes over.")
        ]
        counted = {
            trn(
                "{count} value that is checked here is replaced.",
                "{count} values that are checked here are replaced.",
                len(tally.replaced),
            ): len(tally.replaced),
            trn(
                "{count} value loses its tick, since it may not go with its word’s tag.",
                "{count} values lose their ticks, since they may not go with their words’ tags.",
                tally.unchecked,
            ): tally.unchecked,
            trn(
                "{count} change to words or sentences is offered as a difference.",
                "{count} changes to words or sentences are offered as differences.",
                tally.text_edits,
            ): tally.text_edits,
            trn(
                "In {count} place you have both changed the words.",
                "In {count} places you have both changed the words.",
                tally.contested,
            ): tally.contested,
            trn(
                "{count} flag or note comes over.",
                "{count} flags and notes come over.",
                tally.marks,
            ): tally.marks,
            tr("New documents: {names}.", names=_listed(tally.documents)): len(tally.documents),
            tr("New tags: {names}.", names=_listed(tally.tags)): len(tally.tags),
            tr("New layers: {names}.", names=_listed(tally.layers)): len(tally.layers),
        }
        return lines + [line for line, count in counted.items() if count]

    def _left(self) -> list[str]:
        tally = self.tally
        counted = {
            trn(
                "Left out: {count} decision on a word that you have split or merged.",
                "Left out: {count} decisions on words that you have split or merged.",
                tally.left,
            ): tally.left,
            trn(
                "Left out: {count} change at a place where your versions of a file differ. "
                "Merge again once you have both updated.",
                "Left out: {count} changes at places where your versions of a file differ. "
                "Merge again once you have both updated.",
                tally.left_by_version,
            ): tally.left_by_version,
            tr(
                "Left out: the decisions in {layers}, which you do not correct here.",
                layers=_listed(tally.layers_left),
            ): len(tally.layers_left),
            trn(
                "Left to settle: {count} difference.",
                "Left to settle: {count} differences.",
                self.differences,
            ): self.differences,
        }
        return [line for line, count in counted.items() if count]


def _listed(names: list[str]) -> str:
    return listed([isolated(name) for name in names])
