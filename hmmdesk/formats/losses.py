"""What a target format cannot hold of a document, said before it is written."""

from hmmdesk.formats.document import Document
from hmmdesk.formats.patching import Tags


def losses(document: Document, tags: Tags, to: str) -> list[str]:
    return []
