"""The `# text` and `# sent_id` comments that some tables borrow from CoNLL-U."""

import re

from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.rewriting.comments import ID, TEXT, sentence_ids
from hmmdesk.formats.core.rewriting.passages import EditedPassage
from hmmdesk.formats.core.rewriting.replacement import Obstacle, line_end
from hmmdesk.formats.core.rewriting.running_text import rewritten_texts
from hmmdesk.translation import tr

_COMMENT = re.compile(rb"# *[\w.]+ *= .*")
_LONGEST = 1 << 16


class TextComments:
    def __init__(self, body: bytes, trial: bool) -> None:
        self._body = body
        self._ids = sentence_ids(body, trial)

    def rewritten(self, passage: EditedPassage, first_row: int) -> tuple[int, list[str]]:
        """Where the comments above a passage start, and those for each of its sentences."""
        start = first_row
        lines: list[str] = []
        window = self._body[max(0, first_row - _LONGEST) : first_row]
        for line in reversed(window.splitlines(keepends=True)):
            if not _COMMENT.match(line):
                break
            start -= len(line)
            lines.insert(0, decoded(line).rstrip("\r\n"))
        text = next((match[2] for match in map(TEXT.match, lines) if match), None)
        single = text is not None and len(passage.old.sentences) == 1
        texts = rewritten_texts(passage, [text or ""]) if single else None
        if texts is None:
            if text is not None and not passage.same_bounds:
                raise Obstacle(tr("The comment '# text' cannot be divided to match the words."))
            return first_row, [""] * len(passage.new.sentences)
        eol = line_end(self._body, start)
        return start, [
            "".join(f"{line}{eol}" for line in self._lines(lines, text, number == 0))
            for number, text in enumerate(texts)
        ]

    def _lines(self, lines: list[str], text: str, first: bool) -> list[str]:
        found = []
        for line in lines:
            if match := TEXT.match(line):
                found.append(match[1] + text)
            elif first:
                found.append(line)
            elif match := ID.match(line):
                found.append(match[1] + self._ids.suffixed(match[2]))
        return found
