"""The other attributes of word elements."""

import html
from collections.abc import Iterator
from functools import cached_property

from hmmdesk.formats.core.context import SourceContext
from hmmdesk.formats.core.context_markup import MarkupContext
from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.core.values import EMPTY, Cells, Fields, SourceValues, WordValues, cell
from hmmdesk.formats.core.xml import ATTRIBUTE, START_TAG, walk
from hmmdesk.formats.tei.word_element import element_at
from hmmdesk.progress import unwatched


class TeiValues(SourceValues):
    def of_word(self) -> WordValues:
        locators, body = self.document.source.locators, self.text.body
        own = (self.options.word_column, self.options.column)

        def fields(word: int) -> Fields:
            element = element_at(body, int(locators[word, 0]))
            return {name: element.get(name) for name in element.attributes if name not in own}

        return fields

    def context(self) -> SourceContext:
        markup = MarkupContext(self.document)
        walk(self.document.name, self.text.body, markup, unwatched)
        return markup.context()

    def _attributes(self) -> Iterator[list[tuple[bytes, bytes]]]:
        body = self.text.body
        for offset in self.document.source.locators[:, 0].tolist():
            opening = START_TAG.match(body, offset)
            yield ATTRIBUTE.findall(body, offset, opening.end() if opening else offset)

    @cached_property
    def _names(self) -> list[str]:
        used = dict.fromkeys(name for attributes in self._attributes() for name, _ in attributes)
        return list(dict.fromkeys([*map(decoded, used), self.options.column or "pos"]))

    def names(self) -> list[str]:
        return self._names

    def named(self, name: str) -> str | None:
        """TEI calls features `msd`."""
        found = super().named(name)
        has_msd = "msd" in self._names and not self.is_fixed("msd")
        return "msd" if found is None and name == "feats" and has_msd else found

    def is_fixed(self, column: str) -> bool:
        return column == "xml:id" or super().is_fixed(column)

    def read_cells(self, column: str) -> Cells:
        name = column.encode()
        value = Memo[bytes, str | None](lambda raw: cell(html.unescape(decoded(raw[1:-1]))))
        value[b""] = EMPTY
        return [value[dict(attributes).get(name, b"")] for attributes in self._attributes()]
