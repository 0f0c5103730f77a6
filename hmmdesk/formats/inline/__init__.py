"""Running text with a tag on each word: `word/TAG`, `word_TAG`."""

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.rewriting.rewriter import Rewriter, TextFileRewriter
from hmmdesk.formats.inline import read, sniff, write
from hmmdesk.translation import tr


def _only_in_source(document: Document) -> str | None:
    return tr("other fields") if document.source.options.word_column else None


def _rewriter(document: Document, trial: bool) -> Rewriter:
    from hmmdesk.formats.inline.rewrite import InlineRewriter

    return TextFileRewriter(InlineRewriter, document, trial)


FORMAT = Format(
    "inline",
    write.TITLE,
    (".txt", ".pos"),
    read.read,
    sniff=sniff.sniff,
    values=read.values,
    patch=write.patch,
    rewriter=_rewriter,
    render=write.render,
    losses=LossRules(
        only_in_source=_only_in_source,
        in_new_file=write.losses_in_new_file,
        may_be_misread=True,
        spell_word=write.spell_word,
    ),
)
