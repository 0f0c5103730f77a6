"""A table with a sentence a row. `tables.sentence_rows` reads the rows, in any kind of file."""

from dataclasses import replace

from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.tables.roles import SENTENCE_ROWS
from hmmdesk.translation import tr


def read(reading: Reading) -> Found:
    """A table is found to hold sentences only while it is read as a table of words."""
    separator = reading.options.separator
    name = "csv" if (separator != "\t" if separator else reading.detect() == "csv") else "tsv"
    found = reading.read_as(name)
    return replace(found, format=found.format or name)


FORMAT = Format(
    SENTENCE_ROWS,
    tr("Table with a sentence a row"),
    (".csv", ".tsv", ".xlsx"),
    read,
    losses=LossRules(only_in_source=lambda *_: tr("rows and other columns")),
    sample=lambda words, _: f"id,text\n1,{' '.join(words)}\n".encode(),
    running_text=True,
)
