"""JSON with the place of each value, so that one can be changed and the rest kept."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

JsonFields = dict[str, tuple[Any, int, int]]
"""The values of an object, with their spans."""
LAYERS = "layers"
"""The field with an object that has a list for each layer after the first."""

_BETWEEN = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder()


def is_array(body: bytes) -> bool:
    return body[:4096].lstrip().startswith(b"[")


def utf8_size(text: str) -> int:
    return len(text.encode("utf-8", "surrogateescape"))


def values_in(text: str, start: int) -> Iterator[tuple[Any, int, int]]:
    """The keys and values of the object or list that opens at `start`, with their spans."""
    end = start + 1
    while (gap := _BETWEEN.match(text, end)) and text[gap.end()] not in "]}":
        value, end = _DECODER.raw_decode(text, gap.end())
        yield value, gap.end(), end


def fields_of(text: str, start: int = 0) -> JsonFields:
    """Those of the first object from `start` on."""
    items = list(values_in(text, text.index("{", start)))
    return {key[0]: value for key, value in zip(items[::2], items[1::2], strict=True)}


@dataclass(frozen=True)
class JsonObject:
    text: str
    fields: JsonFields

    def get(self, key: str) -> Any:
        return self.fields[key][0] if key in self.fields else None

    def items(self, key: str) -> list[tuple[Any, int, int]]:
        return list(values_in(self.text, self.fields[key][1])) if self.get(key) else []

    def listing(self, key: str, items: list[str]) -> str:
        """A list that is laid out as this field's is."""
        _, start, end = self.fields[key]
        old = self.items(key)
        lead = self.text[start + 1 : old[0][1]] if old else ""
        gap = "," + (lead if "\n" in lead or "\r" in lead else " " * ('": ' in self.text))
        gap = self.text[old[0][2] : old[1][1]] if len(old) > 1 else gap
        return f"[{lead}{gap.join(items)}{self.text[old[-1][2] : end] if old else ']'}"

    def with_fields(self, changes: dict[str, str]) -> str:
        text = self.text
        for key in sorted(changes, key=lambda key: -self.fields[key][1]):
            _, start, end = self.fields[key]
            text = text[:start] + changes[key] + text[end:]
        return text


def object_of(text: str) -> JsonObject:
    """The lists in its `layers` count as fields of its own, such as `layers.lemma`."""
    fields = fields_of(text)
    layers, start, _ = fields.get(LAYERS, (None, 0, 0))
    if isinstance(layers, dict) and all(isinstance(value, list) for value in layers.values()):
        del fields[LAYERS]
        fields |= {f"{LAYERS}.{key}": field for key, field in fields_of(text, start).items()}
    return JsonObject(text, fields)


def shown(value: object) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return json.dumps(value, ensure_ascii=False)
