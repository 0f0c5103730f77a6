"""What one of several annotators must have, worked out without the code that merges.

Each word of the file is one letter four times, and respelling only changes digits. So its letters
tell where any word came from. The `WHOLE` ones are never split or merged, and are followed exactly.
"""

from dataclasses import dataclass, field

WHOLE = "abcdefg"
LAYERS = ("upos", "xpos", "lemma")


@dataclass(frozen=True, eq=False)
class Decision:
    author: str
    letters: frozenset
    value: str | None
    """A tag goes by its first name."""
    past: frozenset
    """All that its author had before her, or that those had overruled."""


@dataclass
class Knowledge:
    """Of one copy at one moment. A cell is a whole word's letter, and the name of a layer."""

    decisions: dict = field(default_factory=dict)
    values: dict = field(default_factory=dict)
    """By cell: the last decision, and what its value has become here."""
    heirs: dict = field(default_factory=dict)
    """By layer and tag, the tag that it was merged into."""
    spellings: frozenset = frozenset()
    """All that it has had or declined, and those that they were made from."""
    made: frozenset = frozenset()
    """Her own decisions, but for those that she has undone."""
    refiled: frozenset = frozenset()
    """The decisions that an update has put the file's value in the place of."""
    version: int = 0

    def copy(self):
        own = dict(self.decisions), dict(self.values), dict(self.heirs)
        return Knowledge(*own, self.spellings, self.made, self.refiled, self.version)

    def decide(self, cell, decision, value):
        self.decisions[cell], self.values[cell] = decision, self.present(cell[1], value)

    def present(self, layer, value):
        while (layer, value) in self.heirs:
            value = self.heirs[layer, value]
        return value

    def merge_tags(self, layer, tag, heir):
        self.heirs[layer, tag] = heir
        self.values = {cell: self.present(cell[1], value) for cell, value in self.values.items()}


def outcomes(mine, hers, overruled):
    """What a merge may do with a cell: "keep" ours, "take" hers, or "ask".

    A copy need not know that a decision has been `overruled` elsewhere.
    """
    if hers is None or hers is mine:
        return {"keep"}
    if mine is None:
        return {"take"}
    if hers in mine.past or mine in hers.past:
        return {"keep"} if hers in mine.past else {"take"}
    found = {"keep" if hers.value is None else "take" if mine.value is None else "ask"}
    return found | {way for way, one in (("keep", hers), ("take", mine)) if one in overruled}


def letters(*forms):
    return frozenset(filter(str.isalpha, "".join(forms)))
