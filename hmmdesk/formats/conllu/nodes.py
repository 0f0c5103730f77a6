"""The IDs, heads and enhanced dependencies of rewritten CoNLL-U sentences."""

import re
from collections import defaultdict

from hmmdesk.formats.conllu.block import ConlluBlock, LineCells
from hmmdesk.formats.core.rewriting.dependencies import ROOT, UNSPECIFIED, Edge, connect, depths
from hmmdesk.formats.core.rewriting.passages import EditedPassage

_REFERRING = ("CopyOf=", "CxnElt=")
"""The attributes of MISC that hold IDs."""
_REFERENCE = re.compile(r"(?<=[=,])[0-9]+(?:\.[0-9]+)?(?=:|$)")


class Nodes:
    """Numbered as in `ConlluBlock`: first the passage's new words, then its empty nodes."""

    def __init__(self, passage: EditedPassage, block: ConlluBlock) -> None:
        self._passage, self._block = passage, block
        new = passage.new
        self.sentence_of = list(new.sentence_of)
        self._ids = [(word - s.start + 1, 0) for s in new.sentences for word in s]
        self.empty_after: dict[tuple[int, int], list[int]] = defaultdict(list)
        """The empty nodes, by sentence and the ID of the word before them."""
        for sentence, before, _ in block.empty_nodes:
            leads = before == passage.old.sentences[sentence].start
            if leads and passage.still_opens(before):
                place = (new.sentence_of[passage.change_of_old[before].new.start], 0)
            else:
                word = passage.change_of_old[before - 1].new[-1]
                place = (new.sentence_of[word], self._ids[word][0])
            self.empty_after[place].append(len(self._ids))
            self._ids.append((place[1], len(self.empty_after[place])))
            self.sentence_of.append(place[0])

    def label(self, node: int) -> str:
        whole, part = (0, 0) if node == ROOT else self._ids[node]
        return f"{whole}.{part}" if part else str(whole)

    def _moved(self, old: int) -> int:
        count = len(self._passage.old.words)
        if old >= count:
            return old - count + len(self._passage.new.words)
        return ROOT if old == ROOT else self._passage.change_of_old[old].main

    def _source_rows(self) -> list[tuple[int, LineCells]]:
        words = zip(self._passage.old.sentence_of, self._block.words, strict=True)
        return [*words, *((sentence, cells) for sentence, _, cells in self._block.empty_nodes)]

    def set_heads(
        self, rows: list[LineCells], edges: list[Edge | None], head: str, relation: str
    ) -> None:
        for cells, edge in zip(rows, edges, strict=False):
            if edge:
                cells[head] = self.label(edge[0])
                if cells.get(relation, "_") != "_" or self._has(relation):
                    cells[relation] = edge[1]

    def _has(self, column: str) -> bool:
        return any(cells.get(column, "_") != "_" for cells in self._block.words)

    def renumber_misc(self) -> None:
        """In the source's rows, before any is copied. What left the sentence is dropped."""
        for old, (sentence, cells) in enumerate(self._source_rows()):
            if any(name in cells.get("misc", "") for name in _REFERRING):
                items = (self._renumbered(old, sentence, x) for x in cells["misc"].split("|"))
                cells["misc"] = "|".join(filter(None, items)) or "_"

    def _renumbered(self, old: int, sentence: int, item: str) -> str | None:
        labels = _REFERENCE.findall(item) if item.startswith(_REFERRING) else []
        known = self._block.nodes
        if not labels or not all((sentence, label) in known for label in labels):
            return item
        nodes = {label: self._moved(known[sentence, label]) for label in labels}
        if {self.sentence_of[n] for n in nodes.values()} != {self.sentence_of[self._moved(old)]}:
            return None
        return _REFERENCE.sub(lambda match: self.label(nodes[match[0]]), item)

    def set_enhanced(self, rows: list[LineCells], basic: list[Edge | None]) -> None:
        """Keep the edges that stay within a sentence, and repair the graph with basic ones."""
        if all(cells.get("deps", "_") == "_" for _, cells in self._source_rows()):
            return
        graph: dict[int, list[Edge]] = {node: [] for node in range(len(rows))}
        roots = {self.sentence_of[w]: w for w, edge in enumerate(basic) if edge and edge[0] == ROOT}
        for old, (sentence, cells) in enumerate(self._source_rows()):
            node = self._moved(old)
            for label, _, relation in (x.partition(":") for x in cells.get("deps", "").split("|")):
                if not relation:
                    continue
                head = self._moved(self._block.node(sentence, label))
                if head == ROOT:
                    root = roots.get(self.sentence_of[node], node)
                    kept = self._passage.same_bounds or node == root or self._came(root, sentence)
                else:
                    kept = head != node and self.sentence_of[head] == self.sentence_of[node]
                if kept:
                    graph[node].append((head, relation))
        depth = depths(basic)
        spare = [(depth[word], word, edge) for word, edge in enumerate(basic) if edge]
        for node in range(len(basic), len(rows)):
            # One that has lost all its heads is repaired before the words that hang on it.
            edge = (roots.get(self.sentence_of[node], ROOT), UNSPECIFIED)
            spare.append((len(rows) if graph[node] else 0, node, edge))
        if self._has("deps"):
            connect(graph, {node: edge for _, node, edge in sorted(spare)})
        for node, edges in graph.items():
            ordered = sorted({((0, 0) if h == ROOT else self._ids[h], r, h) for h, r in edges})
            rows[node]["deps"] = "|".join(f"{self.label(h)}:{r}" for _, r, h in ordered) or "_"

    def _came(self, word: int, sentence: int) -> bool:
        """Whether a new word is made of nothing but that source sentence's words."""
        change, old = self._passage.change_of_new[word], self._passage.old
        return {old.sentence_of[source] for source in change.old} == {sentence}
