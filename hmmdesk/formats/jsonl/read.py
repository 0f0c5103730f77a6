"""A sentence a line: `{"tokens": [...], "tags": [...]}`, with `null` for no tag.

A JSON array of such objects is read too. A locator is the span of the word's object and the word's
place in its list.
"""

import json
import re
from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache
from itertools import count, pairwise
from typing import Any

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import ChoiceNeeded, Document
from hmmdesk.formats.core.patching import Splices, Tags, checked_changes, source_text
from hmmdesk.formats.core.reader import Found, Reading, choice, skipped
from hmmdesk.formats.core.spans import Memo, clean_tag, clean_word, line_spans
from hmmdesk.formats.core.writer import ExportJob, Sentence
from hmmdesk.progress import Progress, stage
from hmmdesk.translation import tr

_WORD_KEYS = ("tokens", "words", "forms", "form", "sentence", "text")
_TAG_KEYS = ("tags", "upos", "pos", "pos_tags", "upos_tags", "xpos", "labels")
_BETWEEN = re.compile(r"[\s,:]*")
_ITEM = re.compile(r'"(?:[^"\\]|\\.)*"|[\w-]+')
_DECODER = json.JSONDecoder()
_ENCODER = json.JSONEncoder(ensure_ascii=False)

LocatedObject = tuple[int, int, int, dict[str, Any]]
"""An object with its line and its span."""


def _is_array(body: bytes) -> bool:
    return body[:4096].lstrip().startswith(b"[")


def _array_records(reading: Reading) -> Iterator[LocatedObject]:
    text = reading.body.decode("utf-8", "surrogateescape")
    line, seen, offset = 1, 0, 0
    try:
        for index, (value, start, end) in enumerate(values_in(text, text.index("["))):
            if index % 500 == 0:
                reading.progress(0.9 * start / len(text))
            line += text.count("\n", seen, start)
            offset += _size(text[seen:start])
            seen = start
            if isinstance(value, dict):
                yield line, offset, offset + _size(text[start:end]), value
            else:
                reading.note(skipped(tr("it is not a JSON object.")), line)
    except (ValueError, IndexError, RecursionError) as error:
        cause = tr("its JSON is broken or cut off. Mend it there.")
        raise FileError(reading.name, cause, getattr(error, "lineno", line)) from None


def _size(text: str) -> int:
    return len(text.encode("utf-8", "surrogateescape"))


def _line_records(reading: Reading) -> Iterator[LocatedObject]:
    body = reading.body
    starts, ends = line_spans(body)
    for line, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True), 1):
        if line % 500 == 0:
            reading.progress(0.9 * start / len(body))
        text = body[start:end].decode("utf-8", "replace").strip().strip(",\ufeff\0\x1a")
        if not text:
            continue
        try:
            record = json.loads(text)
        except (ValueError, RecursionError):
            record = None
        if isinstance(record, dict):
            yield line, start, end, record
        else:
            reading.note(skipped(tr("it is not one JSON object.")), line)


def read(reading: Reading) -> Found:
    words: list[str] = []
    tags: list[str | None] = []
    lines: list[tuple[int, int, int]] = []
    places: list[int] = []
    word_of, tag_of = Memo(clean_word), Memo[Any, str | None](_tag)
    word_key = tag_key = ""
    offered = None
    array = _is_array(reading.body)
    for line, start, end, record in (_array_records if array else _line_records)(reading):
        if offered is None and (lists := [k for k, v in record.items() if isinstance(v, list)]):
            offered = tuple(choice(clean_word(key), map(str, record[key])) for key in lists)
            word_key = _key(reading.options.word_column, _WORD_KEYS, lists) or ""
            tag_key = _key(reading.options.column, _TAG_KEYS, lists) or "tags"
            if not word_key:
                raise ChoiceNeeded(reading.name, tr("it has no list 'tokens'."), "jsonl", offered)
        tokens, given = record.get(word_key), record.get(tag_key)
        if not isinstance(tokens, list) or not {*map(type, tokens)} <= {str}:
            reading.note(
                skipped(tr("'{key}' is not a list of words.", key=word_key or "tokens")), line
            )
            continue
        given = [None] * len(tokens) if given in (None, []) else given
        sound = isinstance(given, list) and {*map(type, given)} <= {str, int, type(None)}
        if not sound or len(given) != len(tokens):
            reading.note(
                skipped(tr("'{key}' does not give one tag for each word.", key=tag_key)), line
            )
            continue
        cleaned = list(map(word_of.__getitem__, tokens))
        kept = [place for place, word in enumerate(cleaned) if word]
        if len(kept) < len(cleaned):
            reading.note(tr("an empty word was skipped."), line)
            cleaned, given = [cleaned[i] for i in kept], [given[i] for i in kept]
        words += cleaned
        tags += map(tag_of.__getitem__, given)
        places += kept
        lines.append((start, end, len(kept)))
    table = np.array(lines, np.int64).reshape(-1, 3)
    starts, ends = np.repeat(table[:, :2], table[:, 2], axis=0).T
    return Found(
        words,
        tags,
        np.diff(starts, prepend=-1) > 0,
        np.column_stack([starts, ends, np.array(places, np.int64)]),
        starts,
        ends,
        column=tag_key,
        word_column=word_key,
        columns=offered or (),
        format="json" if array else "jsonl",
    )


def _tag(value: str | int | None) -> str | None:
    return None if value is None else clean_tag(str(value))


def _key(asked: str | None, usual: tuple[str, ...], keys: list[str]) -> str | None:
    return next((key for key in (asked, *usual) if key in keys), None)


def values_in(text: str, start: int) -> Iterator[tuple[Any, int, int]]:
    """The keys and values of the object or list that opens at `start`, with their spans."""
    end = start + 1
    while (gap := _BETWEEN.match(text, end)) and text[gap.end()] not in "]}":
        value, end = _DECODER.raw_decode(text, gap.end())
        yield value, gap.end(), end


def fields_of(text: str) -> dict[str, tuple[Any, int, int]]:
    """The values of an object, with their spans."""
    items = list(values_in(text, text.index("{")))
    return {key[0]: value for key, value in zip(items[::2], items[1::2], strict=True)}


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
        start += _size(old[:head])
        end -= _size(old[len(old) - tail :])
        splices.add(start, end, new[head : len(new) - tail])
    return splices.apply(document, text, stage(progress, 0.9, 1))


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
