"""The other columns of a table in a text file."""

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import first_sentence_bytes, source_text
from hmmdesk.formats.core.values import Fields, WordValues, by_sentence, named_values
from hmmdesk.formats.tables.dialect import Dialect
from hmmdesk.formats.tables.formula_guard import has_own_heading
from hmmdesk.formats.tables.headings import HEADING
from hmmdesk.formats.tables.quoting import grid_of
from hmmdesk.formats.tables.text_table import TextTable
from hmmdesk.translation import tr


def table_values(dialect: type[Dialect], document: Document) -> WordValues:
    table = TextTable(dialect, document, source_text(document).body)
    roles = table.roles

    def parse(sentence: int, first: int) -> list[Fields]:
        words = document.words[first : first + int(document.lengths[sentence])]
        rows = map(table.values, table.word_rows(sentence, first, words))
        return [named_values(roles.values, row, (roles.word, roles.tag)) for row in rows]

    return by_sentence(document, parse)


def further_columns(document: Document) -> str | None:
    """For `LossRules.only_in_source`. The first sentence is enough to judge a table by."""
    source = document.source
    grid = grid_of(first_sentence_bytes(document), source.options.separator or "\t")
    own = has_own_heading(source.data.removeprefix(b"\xef\xbb\xbf"))
    return tr("other columns") if grid.widths.min() > (len(HEADING) if own else 2) else None
