"""What the other columns of a table are for, as far as text edits have to keep them right."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from hmmdesk.formats.core.layers import name_key
from hmmdesk.formats.core.rewriting.dependencies import ROOT, Edge, depths
from hmmdesk.formats.tables.column_sample import ColumnSample
from hmmdesk.formats.tables.roles import Roles

_HEAD_NAMES = ("head", "heads", "headid", "headindex", "governor", "gov", "parent")
_RELATION_NAMES = ("deprel", "deprels", "dep", "deps", "relation", "rel")
_REMARK_NAMES = ("gloss", "meaning", "translation", "english", "note", "comment", "ipa", "phon")
_NUMBER = re.compile("[0-9]{1,18}")


@dataclass(frozen=True)
class TableLayout:
    """Columns are counted from 0."""

    roles: Roles
    labelled_once: bool
    """Whether only a sentence's first row has its label."""
    counters: dict[int, int]
    """The columns that number the words of each sentence, and the number that they start from."""
    head: int | None
    relation: int | None
    serials: list[int]
    """Numbers that rise through the whole file."""
    references: list[int]
    """Heads that are not numbered in a known way."""
    constants: list[int]
    """The same throughout each sentence, such as a speaker."""
    chunks: list[int]
    lemmas: list[int]
    remarks: list[int]
    """Glosses and notes, which merged words keep all of."""

    def title(self, column: int) -> str:
        return self.roles.values[column]


def heads_in(values: list[str], first: int) -> list[Edge | None] | None:
    """One sentence's heads as places from `first`, or `None` if they are something else."""
    if not all(v in ("", "_") or (_NUMBER.fullmatch(v) and int(v) <= len(values)) for v in values):
        return None
    return [
        None if v in ("", "_") else (first + int(v) - 1 if int(v) else ROOT, "") for v in values
    ]


def _is_tree(values: list[str]) -> bool:
    edges = heads_in(values, 0)
    return edges is not None and max(depths(edges)) < len(edges)


def layout_of(
    roles: Roles, sentences: list[list[list[str]]], guess_heads: bool = True
) -> TableLayout:
    """From sample sentences, whose rows are as wide as the table."""
    by_sentence = [[[row[at] for row in rows] for rows in sentences] for at in range(roles.width)]
    columns = [
        ColumnSample([value for values in column for value in values]) for column in by_sentence
    ]
    keys = [name_key(name) for name in roles.heading] + [""] * roles.width
    free = [at for at in range(roles.width) if at not in (roles.word, roles.tag, roles.sentence)]

    def take(test: Callable[[int], object]) -> list[int]:
        found = [at for at in free if columns[at].filled and test(at)]
        free[:] = [at for at in free if at not in found]
        return found

    def mostly(at: int, test: Callable[[list[str]], bool]) -> bool:
        return sum(map(test, by_sentence[at])) > 0.8 * len(sentences)

    def counts(at: int, first: int) -> bool:
        if keys[at] in _HEAD_NAMES or not (guess_heads or keys[at].startswith(("id", "index"))):
            return False
        return mostly(at, lambda values: values == [str(n + first) for n in range(len(values))])

    def is_head(at: int) -> bool:
        likely = keys[at] in _HEAD_NAMES or (guess_heads and columns[at].kinds > 2)
        return likely and 0 not in counters.values() and mostly(at, _is_tree)

    def is_relation(at: int) -> bool:
        pairs = zip(columns[heads[0]].values, columns[at].values, strict=True)
        roots = {value.lower() for head, value in pairs if head == "0"}
        return keys[at] in _RELATION_NAMES or "root" in roots

    def rises(at: int) -> bool:
        numbers = [[*map(int, _NUMBER.findall(value))] for value in columns[at].values]
        return len(numbers) > 2 and all(numbers) and all(a < b for a, b in pairwise(numbers))

    counters = dict.fromkeys(take(lambda at: counts(at, 1)), 1)
    counters |= dict.fromkeys(take(lambda at: counts(at, 0)), 0)
    heads = take(is_head)
    relations = take(is_relation) if heads else []
    references = heads[1:] + take(lambda at: keys[at] in _HEAD_NAMES or at == roles.counter)
    labels = [] if roles.sentence is None else by_sentence[roles.sentence]
    return TableLayout(
        roles,
        labelled_once=any(values[0] and not values[-1] for values in labels),
        counters=counters,
        head=next(iter(heads), None),
        relation=next(iter(relations), None),
        references=references,
        serials=take(rises),
        chunks=take(lambda at: columns[at].chunks),
        lemmas=take(lambda at: "lemma" in keys[at] or columns[at].echoes(columns[roles.word])),
        constants=take(lambda at: all(len(set(values)) == 1 for values in by_sentence[at])),
        remarks=take(lambda at: keys[at].startswith(_REMARK_NAMES)),
    )
