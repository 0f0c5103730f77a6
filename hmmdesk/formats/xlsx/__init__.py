"""Excel workbooks."""

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.rewriting.rewriter import Rewriter
from hmmdesk.formats.xlsx import patch, read, values, write
from hmmdesk.translation import tr


def _rewriter(document: Document, trial: bool) -> Rewriter:
    from hmmdesk.formats.xlsx.text_edits import XlsxRewriter

    return XlsxRewriter(document, trial)


FORMAT = Format(
    "xlsx",
    tr("Excel workbook"),
    (".xlsx",),
    read.read,
    sniff=read.sniff,
    values=values.XlsxValues,
    patch=patch.patch,
    rewriter=_rewriter,
    render=write.render,
    takes_shown=True,
    losses=LossRules(only_in_source=lambda *_: tr("other columns, other sheets and formatting")),
    packed=True,
)
