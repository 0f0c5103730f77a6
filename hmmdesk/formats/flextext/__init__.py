"""Interlinear texts from FieldWorks Language Explorer."""

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.rewriting.rewriter import Rewriter, TextFileRewriter
from hmmdesk.formats.flextext import ignored_tags, read, values, write
from hmmdesk.translation import tr


def _sample(words: list[str], tags: list[str]) -> bytes:
    elements = "".join(
        f"<word><item type='txt'>{word}</item><item type='pos'>{tag}</item></word>"
        for word, tag in zip(words, tags, strict=True)
    )
    return (
        "<document><interlinear-text><paragraphs><paragraph><phrases><phrase>"
        f"<words>{elements}</words>"
        "</phrase></phrases></paragraph></paragraphs></interlinear-text></document>"
    ).encode()


def _rewriter(document: Document, trial: bool) -> Rewriter:
    from hmmdesk.formats.flextext.text_edits import FlexRewriter

    return TextFileRewriter(FlexRewriter, document, trial)


FORMAT = Format(
    "flextext",
    tr("FLEx interlinear text"),
    (".flextext",),
    read.read,
    sniff=read.sniff,
    values=values.FlexValues,
    patch=write.patch,
    rewriter=_rewriter,
    losses=LossRules(
        only_in_source=lambda *_: tr("morphemes, glosses and translations"),
        in_place=ignored_tags.warnings,
        escapes_letters=True,
    ),
    untaggable=write.punctuation,
    sample=_sample,
)
