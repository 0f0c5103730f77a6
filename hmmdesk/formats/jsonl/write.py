"""Writing JSON: tags into a file's own objects, or new lines."""

import json
import re
from bisect import bisect
from functools import lru_cache
from itertools import count, pairwise

import numpy as np

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Splices, Tags, checked_changes, source_text
from hmmdesk.formats.core.writer import ExportJob, Sentence
from hmmdesk.formats.jsonl.objects import fields_of, utf8_size
from hmmdesk.progress import Progress, stage

_ITEM = re.compile(r'"(?:[^"\\]|\\.)*"|[\w-]+')
_ENCODER = json.JSONEncoder(ensure_ascii=False)


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    text, options = source_text(document), document.source.options
    changed = checked_changes(document, tags)
    splices = Splices()
    locators = document.source.locators[changed]
    firsts = np.flatnonzero(np.diff(locators[:, 0], prepend=-1)).tolist()
    for first, after in pairwise([*firsts, len(changed)]):
        start, end, _ = locators[first].tolist()
        progress(0.9 * start / len(text.body))
        new_tags = map(tags.__getitem__, changed[first:after].tolist())
        changes = dict(zip(locators[first:after, 2].tolist(), new_tags, strict=True))
        old = text.body[start:end].decode("utf-8", "surrogateescape")
        new = _retag(old, options.word_column or "tokens", options.column or "tags", changes)
        # Only what differs is replaced, so that stray bytes in the words stay as they are.
        head = _shared_start(old, new)
        tail = _shared_start(old[head:][::-1], new[head:][::-1])
        start += utf8_size(old[:head])
        end -= utf8_size(old[len(old) - tail :])
        splices.add(start, end, new[head : len(new) - tail])
    return splices.apply(document, text, stage(progress, 0.9, 1))


def _retag(line: str, word_key: str, tag_key: str, changes: dict[int, str | None]) -> str:
    fields = fields_of(line)
    last = max(end for _, _, end in fields.values())
    old, start, end = fields.get(tag_key, (None, last, last))
    ascii_only = line.isascii() and "\\u" in line
    if not old:
        tags = [changes.get(place) for place in range(len(fields[word_key][0]))]
        key = "" if tag_key in fields else f", {json.dumps(tag_key)}: "
        return line[:start] + key + json.dumps(tags, ensure_ascii=ascii_only) + line[end:]
    numbered = any(isinstance(value, int) for value in old)
    places = count()

    def replace(item: re.Match[str]) -> str:
        place = next(places)
        return _spell(changes[place], numbered, ascii_only) if place in changes else item[0]

    return line[:start] + _ITEM.sub(replace, line[start:end]) + line[end:]


@lru_cache(maxsize=4096)
def _spell(tag: str | None, numbered: bool, ascii_only: bool) -> str:
    if numbered and tag and re.fullmatch("0|[1-9][0-9]*", tag):
        return tag
    return json.dumps(tag, ensure_ascii=ascii_only)


def _shared_start(one: str, other: str) -> int:
    return bisect(
        range(min(len(one), len(other))), False, key=lambda at: not other.startswith(one[: at + 1])
    )


def render(export: ExportJob) -> bytes:
    def spell(sentence: Sentence) -> str:
        record = {"tokens": sentence.words, "tags": list(sentence.tags)}
        line = _ENCODER.encode(record)
        # Many readers of lines would break at these.
        for character in "\x85\u2028\u2029":
            line = line.replace(character, f"\\u{ord(character):04x}")
        return line + "\n"

    export.check_tags()
    return export.join(spell)
