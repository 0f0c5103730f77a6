"""Word and OpenDocument texts."""

import zipfile

from hmmdesk.formats.core.archive import pack
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.docx import read
from hmmdesk.progress import unwatched
from hmmdesk.translation import tr


def _sample(words: list[str], tags: list[str]) -> bytes:
    body = f"<w:body><w:p><w:r><w:t>{' '.join(words)}</w:t></w:r></w:p></w:body>"
    xml = f"<w:document xmlns:w='w'>{body}</w:document>"
    return pack([(zipfile.ZipInfo("word/document.xml"), xml.encode())], unwatched)


FORMAT = Format(
    "docx",
    tr("Word or OpenDocument text"),
    (".docx", ".odt"),
    read.read,
    sniff=read.sniff,
    losses=LossRules(only_in_source=lambda *_: tr("formatting and paragraphs")),
    sample=_sample,
    running_text=True,
    packed=True,
)
