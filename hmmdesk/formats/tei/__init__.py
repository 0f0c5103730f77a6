"""TEI, the BNC's XML and their like."""

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.rewriting.rewriter import Rewriter, TextFileRewriter
from hmmdesk.formats.tei import read, values, write
from hmmdesk.translation import tr


def _sample(words: list[str], tags: list[str]) -> bytes:
    elements = (f"<w pos='{tag}'>{word}</w> " for word, tag in zip(words, tags, strict=True))
    return f"<TEI><text><s>{''.join(elements)}</s></text></TEI>".encode()


def _rewriter(document: Document, trial: bool) -> Rewriter:
    from hmmdesk.formats.tei.text_edits import TeiRewriter

    return TextFileRewriter(TeiRewriter, document, trial)


FORMAT = Format(
    "tei",
    tr("TEI or BNC XML"),
    (".xml", ".tei"),
    read.read,
    sniff=read.sniff,
    values=values.TeiValues,
    patch=write.patch,
    rewriter=_rewriter,
    losses=LossRules(
        only_in_source=lambda *_: tr("markup, header and other attributes"), escapes_letters=True
    ),
    sample=_sample,
)
