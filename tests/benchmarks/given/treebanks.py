"""Reading several columns of a CoNLL-U file at once."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from hmmdesk.engine import Text

_FIELDS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")


@dataclass(frozen=True, eq=False)
class Treebank:
    rows: list[dict[str, str]]
    lengths: list[int]

    def column(self, name: str) -> list[str | None]:
        """`name` is a field, or such as `misc:Gloss`."""
        cells = (row.get(name, "_") for row in self.rows)
        return [None if cell == "_" else cell for cell in cells]

    def text(self) -> Text:
        return Text.encode([row["form"] for row in self.rows], self.lengths)

    def reach(self, words: int) -> int:
        """The words of the first whole sentences that reach so many."""
        ends = np.cumsum(self.lengths)
        return int(ends[min(ends.searchsorted(words), len(ends) - 1)])

    def cut(self, words: int) -> tuple["Treebank", "Treebank"]:
        """Those sentences, and the rest."""
        end = self.reach(words)
        count = int(np.cumsum(self.lengths).searchsorted(end)) + 1
        head = Treebank(self.rows[:end], self.lengths[:count])
        return head, Treebank(self.rows[end:], self.lengths[count:])


@cache
def read(path: Path) -> Treebank:
    rows, lengths = [], []
    for sentence in path.read_text("utf-8").strip().split("\n\n"):
        lines = [line.split("\t") for line in sentence.split("\n")]
        words = [dict(zip(_FIELDS, cells, strict=True)) for cells in lines if cells[0].isdigit()]
        for word in words:
            pairs = (each.partition("=") for each in word["misc"].split("|"))
            word.update({f"misc:{key}": value for key, _, value in pairs})
        rows += words
        lengths.append(len(words))
    return Treebank(rows, lengths)
