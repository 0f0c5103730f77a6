"""Splitting and joining sentences that are elements, in XML or in markup that looks like it."""

import re
from collections.abc import Collection
from functools import cached_property

from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.rewriting.replacement import Obstacle, lost_in_joining, quoted, unmarked
from hmmdesk.formats.core.rewriting.unused_ids import UnusedIds
from hmmdesk.formats.core.xml import TAG
from hmmdesk.translation import tr

_IDENTIFIER = re.compile(r"""(\s(?:xml:id|id|n|name|no|num|nr)\s*=\s*["']?)([^\s"'<>/]*)(["']?)""")
_POINTER = re.compile(rb"""#([^\s"'<>#]+)(?=["'\s])""")
_LOOK_BACK = 1 << 20


class SentenceElements:
    def __init__(self, body: bytes, names: Collection[str], trial: bool) -> None:
        self._body = body
        either = "|".join(map(re.escape, names)).encode()
        self._mark = re.compile(rb"<(/?)((?:\w+:)?(?:%b))(\s[^<>]*?)?(/?)>" % either, re.IGNORECASE)
        named = re.compile(_IDENTIFIER.pattern.encode())
        self.ids = UnusedIds(lambda: (decoded(match[2]) for match in named.finditer(body)), trial)

    @cached_property
    def _referenced(self) -> set[str]:
        return {decoded(match[1]) for match in _POINTER.finditer(self._body)}

    def check_unreferenced(self, attributes: str) -> None:
        """Before an element with these attributes is removed."""
        for key, name, _ in _IDENTIFIER.findall(attributes):
            if "id" in key and name in self._referenced:
                raise Obstacle(
                    tr(
                        "Other elements of the file refer to {name}, which would go.",
                        name=quoted(name),
                    )
                )

    def _opening(self, before: int) -> re.Match[bytes]:
        reach = 1 << 10
        while reach <= _LOOK_BACK:
            if marks := list(self._mark.finditer(self._body, max(0, before - reach), before)):
                if marks[-1][1]:
                    break
                return marks[-1]
            reach *= 4
        raise unmarked()

    def split(self, start: int, end: int) -> tuple[int, str, str]:
        """Where in this gap the sentence can end, the tag that ends it, and one for the next."""
        opening = self._opening(start)
        inside: list[bytes] = []
        cut = start
        for tag in TAG.finditer(self._body, opening.end(), end):
            if tag.start() >= start and not inside:
                break
            if tag[1] and tag[2] in inside:
                del inside[len(inside) - 1 - inside[::-1].index(tag[2]) :]
            elif tag[2] and not tag[1] and not tag[4]:
                inside.append(tag[2])
            cut = max(start, tag.end())
        if inside:
            element = quoted(f"<{decoded(inside[-1])}>")
            raise Obstacle(
                tr("The sentence cannot be split inside the file's {element}.", element=element)
            )
        closed = not opening[4] and self._body.find(b"</" + opening[2], end) >= 0
        closer = f"</{decoded(opening[2])}>" * closed
        opener = _IDENTIFIER.sub(lambda m: m[1] + self.ids.after(m[2]) + m[3], decoded(opening[0]))
        return cut, closer, opener

    def join(self, start: int, end: int) -> tuple[int, int]:
        """The span in this gap that has to go for its sentences to be one."""
        marks = list(self._mark.finditer(self._body, start, end))
        if not marks:
            raise unmarked()
        between = self._mark.sub(b"", self._body[marks[0].start() : marks[-1].end()])
        if between.strip() or len(marks) > 2:
            raise lost_in_joining(decoded(between.strip() or marks[1][0]))
        if not marks[-1][1]:
            attributes = decoded(marks[-1][3] or b"")
            kept = decoded(self._opening(start)[3] or b"")
            if not {*_IDENTIFIER.sub("", attributes).split()} <= {*kept.split()}:
                raise lost_in_joining(decoded(marks[-1][0]))
            self.check_unreferenced(attributes)
        return marks[0].start(), marks[-1].end()
