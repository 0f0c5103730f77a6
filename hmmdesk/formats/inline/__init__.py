"""Running text with a tag on each word: `word/TAG`, `word_TAG`."""

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.rewriting.rewriter import Rewriter, TextFileRewriter
from hmmdesk.formats.inline import read, sniff, values, write
from hmmdesk.translation import tr


def _only_in_source(document: Document, kept: int) -> str | None:
    if not document.source.options.word_column:
        return None
    return None if kept and values.InlineValues(document).width == 2 + kept else tr("other fields")


def _rewriter(document: Document, trial: bool) -> Rewriter:
    from hmmdesk.formats.inline.text_edits import InlineRewriter

    return TextFileRewriter(InlineRewriter, document, trial)


FORMAT = Format(
    "inline",
    write.TITLE,
    (".txt", ".pos"),
    read.read,
    sniff=sniff.sniff,
    values=values.InlineValues,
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
