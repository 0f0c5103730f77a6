"""CoNLL-U, CoNLL-U Plus and CoNLL-X."""

from hmmdesk.formats.conllu import patch, places, read, sniff, values, write
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.rewriting.rewriter import Rewriter, TextFileRewriter
from hmmdesk.translation import tr


def _rewriter(document: Document, trial: bool) -> Rewriter:
    from hmmdesk.formats.conllu.text_edits import ConlluRewriter

    return TextFileRewriter(ConlluRewriter, document, trial)


def _only_in_source(_: Document, kept: int) -> str:
    if kept:
        return tr("comments, ranges, empty nodes and other columns (such as dependencies)")
    return tr("comments, ranges, empty nodes and other columns (lemmas, features, dependencies)")


FORMAT = Format(
    "conllu",
    write.TITLE,
    (".conllu", ".conllup", ".conll", ".conllx"),
    read.read,
    sniff=sniff.sniff,
    values=values.ConlluValues,
    patch=patch.patch,
    rewriter=_rewriter,
    render=write.render,
    unasked=places.fitting,
    takes_context=True,
    join=write.join,
    losses=LossRules(
        only_in_source=_only_in_source,
        beyond_context=tr("comments, empty nodes and other columns (such as dependencies)"),
        in_new_file=write.losses_in_new_file,
        unasked=places.left_out,
        keeps_spacing=True,
    ),
)
