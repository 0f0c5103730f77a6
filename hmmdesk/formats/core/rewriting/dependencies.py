"""Keeping dependencies a tree while words and sentences are split and merged."""

from collections import defaultdict
from dataclasses import dataclass

from hmmdesk.formats.core.rewriting.passages import EditedPassage, main_word

ROOT = -1
UNSPECIFIED = "dep"
"""Universal Dependencies' relation for one that nobody has determined."""

Edge = tuple[int, str]
"""A head, as a place in the passage or `ROOT`, and a relation."""


@dataclass(frozen=True)
class Tree:
    donors: list[int | None]
    """For each new word, the source word whose annotation it inherits."""
    edges: list[Edge | None]
    """`None` where the source gave no head."""


def depths(edges: list[Edge | None]) -> list[int]:
    """Words that do not lead to a root count as deeper than all that do."""
    children = defaultdict(list)
    for word, edge in enumerate(edges):
        if edge:
            children[edge[0]].append(word)
    found = [len(edges)] * len(edges)
    level, depth = children[ROOT], 0
    while level:
        for word in level:
            found[word] = depth
        level, depth = [child for word in level for child in children[word]], depth + 1
    return found


def donors_of(passage: EditedPassage, edges: list[Edge | None] | None = None) -> list[int | None]:
    """Of merged words the highest in the tree gives its annotation, which rules out a cycle."""
    depth = depths(edges) if edges else [0] * len(passage.old.words)
    donors: list[int | None] = [None] * len(passage.new.words)
    for change in passage.changes:
        donor = change.old.start
        if len(change.old) > 1:
            main = main_word(passage.old.words, change.old)
            donor = min((depth[word], word != main, word) for word in change.old)[2]
        donors[change.main] = donor
    return donors


def rewritten_tree(passage: EditedPassage, old: list[Edge | None]) -> Tree:
    donors = donors_of(passage, old)
    edges: list[Edge | None] = [None] * len(donors)
    for word, donor in enumerate(donors):
        if donor is not None and (edge := old[donor]):
            head, relation = edge
            edges[word] = (head if head == ROOT else passage.change_of_old[head].main, relation)
    for word, change in enumerate(passage.change_of_new):
        if word != change.main and edges[change.main]:
            edges[word] = (change.main, UNSPECIFIED)
    if not passage.same_bounds:
        _give_each_sentence_a_root(passage, edges)
    return Tree(donors, edges)


def _give_each_sentence_a_root(passage: EditedPassage, edges: list[Edge | None]) -> None:
    depth, words = depths(edges), passage.new.words
    name = next((edge[1] for edge in edges if edge and edge[0] == ROOT), "root")
    for sentence in passage.new.sentences:
        loose = {w: edge for w in sentence if (edge := edges[w]) and edge[0] not in sentence}
        if not loose:
            continue
        root = min((not any(map(str.isalnum, words[w])), depth[w], w) for w in loose)[2]
        for word, (head, relation) in loose.items():
            if word == root:
                edges[word] = (ROOT, relation if head == ROOT else name)
            else:
                edges[word] = (root, "parataxis" if head == ROOT else relation)


def connect(graph: dict[int, list[Edge]], spare: dict[int, Edge]) -> None:
    """Give the nodes that no path from the root reaches their `spare` edge, in that order."""
    children = defaultdict(list)
    for node, edges in graph.items():
        for head, _ in edges:
            children[head].append(node)
    reached: set[int] = set()

    def reach(start: int) -> None:
        waiting = [start]
        while waiting:
            if (node := waiting.pop()) not in reached:
                reached.add(node)
                waiting += children[node]

    reach(ROOT)
    for node, edge in spare.items():
        if node not in reached:
            graph[node].append(edge)
            reach(node)
