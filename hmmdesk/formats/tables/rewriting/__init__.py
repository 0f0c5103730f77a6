"""Writing text edits into tables."""

from functools import partial

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.rewriting.rewriter import Rewriter, TextFileRewriter
from hmmdesk.formats.tables.dialect import Dialect


def table_rewriter(dialect: type[Dialect], document: Document, trial: bool) -> Rewriter:
    from hmmdesk.formats.tables.rewriting.rewrite import TableRewriter

    return TextFileRewriter(partial(TableRewriter, dialect), document, trial)
