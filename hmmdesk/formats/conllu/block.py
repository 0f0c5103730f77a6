"""The lines of some CoNLL-U sentences, taken apart."""

import re
from dataclasses import dataclass, field

from hmmdesk.formats.conllu.read import EMPTY_NODE, RANGE
from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.rewriting.dependencies import ROOT, Edge
from hmmdesk.formats.core.rewriting.passages import SentenceRun
from hmmdesk.formats.core.rewriting.replacement import Obstacle, lost_in_joining, quoted
from hmmdesk.translation import tr

LineCells = dict[str, str]
"""A row, by the names of its columns."""

LINE = re.compile(rb"(?!\Z)([^\r\n]*)(\r*\n|\r|\Z)")
_SPACES = re.compile("[ \t]+")


def cells_of(line: str, separator: str) -> list[str]:
    return line.split("\t") if separator == "\t" else _SPACES.split(line.strip(" \t"))


@dataclass
class ConlluBlock:
    """Nodes are numbered through the passage: first its words, then its empty nodes."""

    run: SentenceRun
    words: list[LineCells] = field(default_factory=list)
    empty_nodes: list[tuple[int, int, LineCells]] = field(default_factory=list)
    """Each with its sentence, and the number of the passage's words before it."""
    tokens: dict[int, tuple[range, LineCells]] = field(default_factory=dict)
    """The multiword tokens, by their first word."""
    comments: list[list[str]] = field(default_factory=list)
    nodes: dict[tuple[int, str], int] = field(default_factory=dict)
    """By sentence and ID."""

    def node(self, sentence: int, label: str) -> int:
        if label.strip() == "0":
            return ROOT
        if (sentence, label.strip()) not in self.nodes:
            raise Obstacle(
                tr(
                    "In the file, the sentence {opening} refers to a word {label} that it does "
                    "not have.",
                    opening=self.opening,
                    label=label,
                )
            )
        return self.nodes[sentence, label.strip()]

    def edges(self, head: str, relation: str) -> list[Edge | None]:
        found: list[Edge | None] = []
        for sentence, cells in zip(self.run.sentence_of, self.words, strict=True):
            label = cells.get(head, "_").strip()
            node = self.node(sentence, label) if label.isdecimal() else None
            found.append(None if node is None else (node, cells.get(relation, "_")))
        return found

    @property
    def opening(self) -> str:
        return quoted(" ".join(self.run.words[:5]))


def parse(
    body: bytes,
    start: int,
    end: int,
    tags: list[int],
    run: SentenceRun,
    names: list[str],
    mark: str,
) -> ConlluBlock:
    """`tags` has the offset of each word's tag, which tells the words from other lines."""
    block = ConlluBlock(run, comments=[[] for _ in run.sentences])
    for line in LINE.finditer(body, start, end):
        text, done = decoded(line[1]), len(block.words)
        sentence = run.sentence_of[min(done, len(tags) - 1)]
        first = run.sentences[sentence].start
        is_word = done < len(tags) and line.start() <= tags[done] <= line.end(1)
        if not is_word and text.lstrip(" ").startswith("#"):
            block.comments[sentence].append(text)
            continue
        if not is_word and not text.strip(" \t\x1a\0"):
            continue
        values = cells_of(text, mark)
        if len(values) == 1 and text.startswith("<"):
            raise lost_in_joining(text)
        cells = dict(zip([*names, *map(str, range(len(names), len(values)))], values, strict=False))
        label = cells.get("id", str(done - first + 1)).strip()
        if is_word and label.isdecimal() and int(label) == done - first + 1:
            block.nodes[sentence, label] = done
            block.words.append(cells)
        elif (span := RANGE.fullmatch(label)) and int(span[1]) == done - first + 1:
            covered = range(done, first + int(span[2]))
            if not covered or covered[-1] not in run.sentences[sentence]:
                raise Obstacle(
                    tr(
                        "In the file, the sentence {opening} has a range {label} that does not "
                        "fit its words.",
                        opening=block.opening,
                        label=label,
                    )
                )
            block.tokens[done] = (covered, cells)
        elif EMPTY_NODE.fullmatch(label):
            if done and not label.startswith("0."):
                sentence = run.sentence_of[done - 1]
            block.nodes[sentence, label] = len(tags) + len(block.empty_nodes)
            block.empty_nodes.append((sentence, done, cells))
        else:
            raise Obstacle(
                tr(
                    "In the file, the sentence {opening} has a line that is damaged or numbered "
                    "out of sequence.",
                    opening=block.opening,
                )
            )
    return block
