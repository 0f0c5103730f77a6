"""Rewriting the objects of JSON lines, or of a JSON array."""

import json
import re

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.rewriting.passages import EditedPassage
from hmmdesk.formats.core.rewriting.replacement import (
    Obstacle,
    SpanReplacement,
    irregular,
    line_end,
    quoted,
)
from hmmdesk.formats.core.rewriting.running_text import rewritten_texts
from hmmdesk.formats.core.rewriting.unused_ids import UnusedIds
from hmmdesk.formats.jsonl.objects import JsonObject, is_array, object_of, shown
from hmmdesk.formats.tables.rewriting.new_rows import NewRow, rewritten_rows
from hmmdesk.formats.tables.rewriting.table_layout import layout_of
from hmmdesk.formats.tables.roles import Roles
from hmmdesk.translation import tr

_ID = re.compile(r"(?:sent(?:ence)?_?)?(?:id|idx|index|no|num|number)|g?uid")
_IDS = re.compile(rb'"(?:%b)"\s*:\s*"?([^",}\s]*)' % _ID.pattern.encode(), re.IGNORECASE)


class JsonRewriter:
    def __init__(self, document: Document, body: bytes, trial: bool) -> None:
        self._source, self._body = document.source, body
        options = document.source.options
        self._words, self._tags = options.word_column or "tokens", options.column or "tags"
        head = body[:200_000]
        self._ascii = head.isascii() and b"\\u" in head
        self._encoding = options.encoding or "utf-8"
        self._ids = UnusedIds(lambda: (decoded(match[1]) for match in _IDS.finditer(body)), trial)

    def rewrite(self, passage: EditedPassage) -> SpanReplacement:
        old = passage.old
        spans = self._source.extents[old.sentence_span].tolist()
        records = [object_of(decoded(self._body[start:end])) for start, end in spans]
        for record, sentence in zip(records, old.sentences, strict=True):
            if len(record.get(self._words)) != len(sentence):
                raise irregular(" ".join(old.words[sentence.start : sentence.stop]))
        lists = self._parallel(passage, records)
        rows = self._rows(passage, records, lists)
        fields = self._other_fields(passage, records, lists)
        raws: dict[str, list[str]] = {key: [] for key in lists}
        for key, listed in raws.items():
            for record, sentence in zip(records, old.sentences, strict=True):
                items = [record.text[start:end] for _, start, end in record.items(key)]
                listed += items or ["null"] * len(sentence)
        replacement = SpanReplacement(spans[0][0], spans[-1][1])
        for number, sentence in enumerate(passage.new.sentences):
            model = records[self._model(passage, number)]
            for column, key in enumerate(lists):
                items = [self._item(rows[at], column, raws[key]) for at in sentence]
                if model.get(key) or {*items} != {"null"}:
                    if key not in model.fields:
                        raise _differing(key)
                    fields[number][key] = model.listing(key, items)
            replacement.add(self._gap(spans[0][0]) * (number > 0))
            start = replacement.position
            replacement.add(model.with_fields(fields[number]))
            replacement.close_sentence(start)
            for place, word in enumerate(sentence):
                replacement.locate(rows[word].donor, start, replacement.position, place)
        return replacement

    def _model(self, passage: EditedPassage, sentence: int) -> int:
        heirs = passage.heirs
        return heirs.index(sentence) if sentence in heirs else passage.parent(sentence)

    def _gap(self, start: int) -> str:
        if not is_array(self._body):
            return line_end(self._body, start)
        before = decoded(self._body[max(0, start - 200) : start])
        return "," + before[len(before.rstrip()) :]

    def _parallel(self, passage: EditedPassage, records: list[JsonObject]) -> list[str]:
        """The fields that have an item a word, starting with the words."""
        sizes = list(map(len, passage.old.sentences))

        def fits(key: str) -> bool:
            values = [record.get(key) for record in records]
            full = [isinstance(v, list) and len(v) == n for v, n in zip(values, sizes, strict=True)]
            return any(full) and all(
                f or v in (None, []) for f, v in zip(full, values, strict=True)
            )

        keys = dict.fromkeys([self._words, *(key for record in records for key in record.fields)])
        return list(filter(fits, keys))

    def _rows(
        self, passage: EditedPassage, records: list[JsonObject], lists: list[str]
    ) -> list[NewRow]:
        sentences = [
            [[shown(r.get(key)[at]) if r.get(key) else "" for key in lists] for at in range(len(s))]
            for r, s in zip(records, passage.old.sentences, strict=True)
        ]
        tag = lists.index(self._tags) if self._tags in lists else len(lists)
        roles = Roles(lists, len(lists), 0, tag, None, None, None, tuple(map(quoted, lists)), ())
        olds = [row for rows in sentences for row in rows]
        layout = layout_of(roles, sentences, guess_heads=False)
        rows = rewritten_rows(passage, layout, olds, self._ids)
        for column, key in enumerate(lists):
            if "space" in key.lower() and {row[column] for row in olds} <= {"true", "false"}:
                for word, change in enumerate(passage.change_of_new):
                    own = word != change.new[-1] and shown(passage.new.spaces[word])
                    rows[word].values[column] = own or olds[change.old[-1]][column]
        for word, row in enumerate(rows):
            if passage.untouched(word):
                row.values[0] = olds[row.model][0]
        return rows

    def _item(self, row: NewRow, column: int, raws: list[str]) -> str:
        raw, value = raws[row.model], row.values[column]
        if value == shown(json.loads(raw)):
            return raw
        return self._like(raw, value) if value else "null"

    def _like(self, raw: str, value: str) -> str:
        """A value of the same type as the one that it replaces."""
        if not raw.startswith('"') and re.fullmatch("0|[1-9][0-9]*|true|false", value):
            return value
        held = value.encode(self._encoding, "ignore").decode(self._encoding) == value
        return json.dumps(value, ensure_ascii=self._ascii or not held or not value.isprintable())

    def _other_fields(
        self, passage: EditedPassage, records: list[JsonObject], lists: list[str]
    ) -> list[dict[str, str]]:
        """For each new sentence, those of its other fields that change."""
        changes: list[dict[str, str]] = [{} for _ in passage.new.sentences]
        for key in dict.fromkeys(key for record in records for key in record.fields):
            values = [record.get(key) for record in records]
            if key in lists or all(value in (None, []) for value in values):
                continue
            textual = all(isinstance(value, str) for value in values)
            if _ID.fullmatch(key.lower()) and not any(isinstance(v, list | dict) for v in values):
                for number, fields in enumerate(changes):
                    value = values[passage.parent(number)]
                    if number not in passage.heirs and value is not None:
                        fields[key] = self._like(json.dumps(value), self._ids.after(str(value)))
            elif textual and (texts := rewritten_texts(passage, values)):
                for fields, text in zip(changes, texts, strict=True):
                    if [text] != values:
                        fields[key] = self._like('""', text)
            elif key in ("text", "sentence") and textual and not passage.same_bounds:
                raise Obstacle(
                    tr("The field {key} cannot be divided to match the words.", key=quoted(key))
                )
            elif not passage.same_places and any(map(_has_positions, values)):
                raise Obstacle(
                    tr("The numbers in the field {key} cannot be kept right.", key=quoted(key))
                )
            elif any(value != values[0] for value in values):
                raise _differing(key)
        return changes


def _differing(key: str) -> Obstacle:
    return Obstacle(
        tr("These sentences differ in the field {key}, so one would lose its own.", key=quoted(key))
    )


def _has_positions(value: object, listed: bool = False) -> bool:
    """Numbers in a list may count words or letters, as the spans of names do."""
    if isinstance(value, list):
        return any(_has_positions(item, True) for item in value)
    if isinstance(value, dict):
        return any(_has_positions(item, listed) for item in value.values())
    return listed and isinstance(value, int)
