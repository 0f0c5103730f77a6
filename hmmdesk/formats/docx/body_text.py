"""The body text of Word and OpenDocument files, with tracked changes taken as accepted."""

from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.xml import walk
from hmmdesk.progress import Progress
from hmmdesk.translation import tr

_CHARACTERS = {
    "tab": "\t",
    "br": "\n",
    "cr": "\n",
    "noBreakHyphen": "-",
    "s": " ",
    "line-break": "\n",
}
_NOT_BODY = frozenset(["del", "moveFrom", "Fallback", "rt", "pPr"])
_NOT_BODY |= {"note", "annotation", "tracked-changes", "ruby-text"}
_OTHER_PARTS = {
    "footnotes": tr("footnotes"),
    "endnotes": tr("endnotes"),
    "comments": tr("comments"),
    "header": tr("header"),
    "footer": tr("footer"),
}


class _Body:
    def __init__(self, text_element: str | None) -> None:
        self.pieces: list[str] = []
        self.left_out: list[str] = []
        self._text_element = text_element
        self._path: list[str] = []
        self._skipping = 0

    def start(self, name: str, attributes: dict[str, str], offset: int) -> None:
        self._path.append(name)
        self._skipping += name in _NOT_BODY
        if name in ("note", "annotation"):
            self.left_out.append(_OTHER_PARTS["footnotes" if name == "note" else "comments"])
        if name == "sym" and not self._skipping:
            # The file holds only a place in a legacy font, not which letter that is.
            self.pieces.append("\ufffd")
            self.left_out.append(tr("letters inserted from a symbol font (shown as \ufffd)"))
        elif not self._skipping:
            self.pieces.append(_CHARACTERS.get(name, ""))

    def end(self, name: str, offset: int) -> None:
        self._path.pop()
        self._skipping -= name in _NOT_BODY
        if self._skipping:
            return
        if name in ("p", "h"):
            self.pieces.append("\n")
        elif name in ("tc", "table-cell", "tr", "table-row"):
            # A table of words and tags becomes lines of tab-separated cells.
            while self.pieces and not self.pieces[-1]:
                self.pieces.pop()
            if self.pieces and self.pieces[-1] in "\n\t":
                self.pieces.pop()
            self.pieces.append("\t" if name in ("tc", "table-cell") else "\n")

    def text(self, text: str) -> None:
        wanted = (
            self._path[-1] == self._text_element if self._text_element else "body" in self._path
        )
        if wanted and not self._skipping:
            self.pieces.append(text)


def body_text(archive: Archive, progress: Progress) -> tuple[str, list[str]]:
    """The text, a paragraph a line, and the kinds of other text that the file has."""
    part = archive.main_part()
    body = _Body("t" if part else None)
    walk(archive.name, archive.xml(part or "content.xml"), body, progress)
    for kind, path in archive.links(part).values() if part else ():
        if kind in _OTHER_PARTS and path in archive.parts and any(archive.tree(path).find("t")):
            body.left_out.append(_OTHER_PARTS[kind])
    return "".join(body.pieces), list(dict.fromkeys(body.left_out))
