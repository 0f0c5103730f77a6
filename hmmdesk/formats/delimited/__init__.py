"""CSV and TSV."""

from functools import partial

from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.delimited import read, sniff, text_edits, write
from hmmdesk.formats.tables.rewriting import table_rewriter
from hmmdesk.formats.tables.values import TableValues, further_columns
from hmmdesk.translation import tr

_LOSSES = LossRules(
    only_in_source=further_columns,
    in_new_file=write.losses_in_new_file,
    in_place=write.losses_in_place,
)
CSV = Format(
    "csv",
    tr("CSV"),
    (".csv",),
    read.read_csv,
    sniff=sniff.sniff_csv,
    values=partial(TableValues, text_edits.CsvDialect),
    patch=write.patch,
    rewriter=partial(table_rewriter, text_edits.CsvDialect),
    render=write.render_csv,
    takes_shown=True,
    concatenate=write.concatenate_csv,
    heading=write.heading,
    losses=_LOSSES,
)
TSV = Format(
    "tsv",
    tr("TSV"),
    (".tsv", ".tab"),
    read.read_tsv,
    sniff=sniff.sniff_tsv,
    values=partial(TableValues, text_edits.TsvDialect),
    patch=write.patch,
    rewriter=partial(table_rewriter, text_edits.TsvDialect),
    render=write.render_tsv,
    takes_shown=True,
    concatenate=write.concatenate_tsv,
    heading=write.heading,
    losses=_LOSSES,
)
