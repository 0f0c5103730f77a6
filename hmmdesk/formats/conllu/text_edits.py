"""Rewriting sentences of CoNLL-U, CoNLL-U Plus and CoNLL-X."""

import unicodedata

from hmmdesk.formats.conllu.block import ConlluBlock, LineCells, parse
from hmmdesk.formats.conllu.nodes import Nodes
from hmmdesk.formats.conllu.read import STANDARD
from hmmdesk.formats.conllu.surface_text import SurfaceToken, comments_of, tokens_of
from hmmdesk.formats.conllu.values import column_names
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.rewriting.comments import sentence_ids
from hmmdesk.formats.core.rewriting.dependencies import rewritten_tree
from hmmdesk.formats.core.rewriting.passages import EditedPassage, WordChange, joined_like
from hmmdesk.formats.core.rewriting.replacement import (
    Obstacle,
    SpanReplacement,
    check_spaceless,
    line_end,
    misread,
)
from hmmdesk.translation import tr

_SPACING = ("SpaceAfter=", "SpacesAfter=")
_NO_SPACE = "SpaceAfter=No"


class ConlluRewriter:
    def __init__(self, document: Document, body: bytes, trial: bool) -> None:
        self._source, self._body = document.source, body
        options = document.source.options
        self._separator = options.separator or "\t"
        self._names, self._word, self._tag = column_names(document, body)
        self._conllx = "phead" in self._names
        self._ids = sentence_ids(body, trial)
        self._composes = not self._conllx and (options.encoding or "").startswith("utf")

    def rewrite(self, passage: EditedPassage) -> SpanReplacement:
        old = passage.old
        extents = self._source.extents[old.sentence_span]
        start, end = int(extents[0, 0]), int(extents[-1, 1])
        tags = self._source.locators[old.word_span, 0].tolist()
        block = parse(self._body, start, end, tags, old, self._names, self._separator)
        self._check(passage, block)
        nodes = Nodes(passage, block)
        nodes.renumber_misc()
        tree = rewritten_tree(passage, block.edges("head", "deprel"))
        rows = [
            self._row(passage, block, word, tree.donors[change.main] or 0)
            for word, change in enumerate(passage.change_of_new)
        ]
        rows += [dict(cells) for _, _, cells in block.empty_nodes]
        if not passage.same_places:
            nodes.set_heads(rows, tree.edges, "head", "deprel")
            projective = rewritten_tree(passage, block.edges("phead", "pdeprel"))
            nodes.set_heads(rows, projective.edges, "phead", "pdeprel")
            nodes.set_enhanced(rows, tree.edges)
        for node, cells in enumerate(rows):
            if "id" in cells:
                cells["id"] = nodes.label(node)
        forms = [cells.get("form", "_") for cells in rows]
        tokens = tokens_of(passage, block, forms, "id" in self._names and not self._conllx)
        comments = comments_of(passage, block, tokens, self._ids.suffixed)

        replacement, eol = SpanReplacement(start, end), line_end(self._body, start)

        def add_empty_nodes(sentence: int, after: int) -> None:
            for node in nodes.empty_after.get((sentence, after), ()):
                replacement.add(self._separator.join(rows[node].values()) + eol)

        opened = start
        for token in tokens:
            first, last = token.words[0], token.words[-1]
            number = passage.new.sentence_of[first]
            if passage.new.opens(first):
                replacement.add(eol * (number > 0))
                opened = replacement.position
                replacement.add("".join(line + eol for line in comments[number]))
                add_empty_nodes(number, 0)
            if whole := self._place_spacing(passage, block, token, rows):
                replacement.add(self._separator.join(whole.values()) + eol)
            for word in token.words:
                self._add_word(replacement, rows[word], tree.donors[word], eol)
                add_empty_nodes(number, int(nodes.label(word)))
            if passage.new.closes(last):
                replacement.close_sentence(opened)
        replacement.end_like(self._body, eol)
        return replacement

    def _check(self, passage: EditedPassage, block: ConlluBlock) -> None:
        if passage.same_places:
            return
        if self._word != "form":
            raise Obstacle(
                tr(
                    "The words were read from {column}, so FORM cannot be made to match.",
                    column=self._word.upper(),
                )
            )
        for name in self._names:
            if name in (*STANDARD, "phead", "pdeprel", self._tag):
                continue
            numbered = any(cells.get(name, "")[:1].isdigit() for cells in block.words)
            if numbered and ("head" in name or ("mwe" in name and not passage.same_bounds)):
                raise Obstacle(
                    tr("The numbers in the column {name} cannot be kept right.", name=name.upper())
                )

    def _row(self, passage: EditedPassage, block: ConlluBlock, word: int, donor: int) -> LineCells:
        change, source = passage.change_of_new[word], block.words[donor]
        form = passage.new.words[word]
        if passage.untouched(word):
            return dict(source)
        if self._separator == " ":
            check_spaceless(form)
        if word != change.main:
            cells = dict.fromkeys(source, "_")
            if self._tag != "upos" and source.get("upos", "_") != "_":
                cells["upos"] = source["upos"] if self._conllx else "X"
        elif len(change.old) > 1:
            cells = self._merged(passage, block, change, donor)
        else:
            cells = dict(source)
            if self._tag != "lemma" and len(change.new) > 1 and cells.get("lemma") == cells["form"]:
                cells["lemma"] = form
        if self._composes and unicodedata.is_normalized("NFC", "".join(passage.old.words)):
            form = unicodedata.normalize("NFC", form)
        cells[self._word] = form
        if form.startswith("#") and self._names[0] == self._word and len(cells) != len(self._names):
            raise misread(form)
        return cells

    def _merged(
        self, passage: EditedPassage, block: ConlluBlock, change: WordChange, donor: int
    ) -> LineCells:
        cells = dict(block.words[donor])
        sources = block.words[change.old.start : change.old.stop]
        lemmas = [source.get("lemma", "_") for source in sources]
        if self._tag != "lemma" and "lemma" in cells and len(change.new) == 1:
            cells["lemma"] = joined_like(passage.new.words[change.main], lemmas) or "_"
        if self._tag != "misc" and "misc" in cells:
            items: dict[str, str] = {}
            for source in (cells, *sources):
                for item in _items(source):
                    items.setdefault(item.partition("=")[0], item)
            cells["misc"] = "|".join(items.values()) or "_"
        return cells

    def _place_spacing(
        self, passage: EditedPassage, block: ConlluBlock, token: SurfaceToken, rows: list[LineCells]
    ) -> LineCells | None:
        """Put SpaceAfter on the token and not on its words. Gives the row of a range."""
        words = [rows[word] for word in token.words]
        cells = None
        if len(words) > 1:
            cells = dict(token.cells or dict.fromkeys(words[0], "_"))
            cells.update(id=f"{words[0]['id']}-{words[-1]['id']}", form=token.form)
        if self._tag == "misc":
            return cells
        last = token.words[-1]
        change, space = passage.change_of_new[last], passage.new.spaces[last]
        spacing = [_NO_SPACE] * (not space)
        source = change.old[-1]
        if last == change.new[-1] and space == passage.old.spaces[source]:
            ranges = (row for covered, row in block.tokens.values() if covered[-1] == source)
            had = _items(next(ranges, block.words[source]))
            spacing = [item for item in had if item.startswith(_SPACING)] or spacing
        for inner in words if cells else ():
            _set_spacing(inner, [])
        _set_spacing(cells or words[0], spacing)
        return cells

    def _add_word(
        self, replacement: SpanReplacement, cells: LineCells, donor: int | None, eol: str
    ) -> None:
        values = list(cells.values())
        column = self._names.index(self._tag) if self._tag else len(self._names)
        if column >= len(values):
            replacement.add(self._separator.join(values))
            replacement.add_tag("", None, column + 1 - len(values))
        else:
            replacement.add("".join(value + self._separator for value in values[:column]))
            replacement.add_tag(values[column], donor)
            replacement.add("".join(self._separator + value for value in values[column + 1 :]))
        replacement.add(eol)


def _items(cells: LineCells) -> list[str]:
    return [item for item in cells.get("misc", "_").split("|") if item != "_"]


def _set_spacing(cells: LineCells, spacing: list[str]) -> None:
    items = _items(cells)
    if "misc" in cells and [item for item in items if item.startswith(_SPACING)] != spacing:
        others = [item for item in items if not item.startswith(_SPACING)]
        cells["misc"] = "|".join(others + spacing) or "_"
