"""Tagsets from lists of "tag, key, description": typed, in a file, or preset."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib.resources import files

from hmmdesk.errors import FileError, HmmdeskError
from hmmdesk.formats import guard
from hmmdesk.project.state.tag_colours import COLOUR
from hmmdesk.project.state.tagset import NO_VALUE, Tag, can_be_key, check_tag_name
from hmmdesk.project.typed_lists import list_rows
from hmmdesk.translation import tr

PRESETS = ("universal", "penn")
COLUMNS = ("tag", "key", "description", "colour", "closed")
FULL_HEADING = re.compile('\ufeff?"?' + '"?([,;\t])"?'.join(COLUMNS) + r'"?[,;\t]*\r?\n', re.I)

_HEADINGS = {
    "tag",
    "tags",
    "key",
    "description",
    "meaning",
    "name",
    "gloss",
    "shortcut",
    "example",
    "colour",
    "color",
}
_PRESET_SHARE = 0.8
_CLOSED = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False, "": False}

_Entry = tuple[int, Callable[[], Tag]]
"""The number of a line, and the reading of it."""


def parse_tagset(text: str, name: str) -> list[Tag]:
    """A tag a line, then its key and its description, either of which may be left out."""
    tags: dict[str, Tag] = {}
    owners: dict[str, str] = {}
    heading = FULL_HEADING.match(text)
    for line, read in _table(text, heading[1], name) if heading else _free_list(text):
        try:
            tag = read()
        except HmmdeskError as error:
            raise FileError(name, str(error), line) from None
        if tag.name in tags:
            raise FileError(name, tr("the tag {tag} is listed twice.", tag=tag.name), line)
        if tag.key and owners.setdefault(tag.key, tag.name) != tag.name:
            cause = tr("the key {key} belongs to {tag} already.", key=tag.key, tag=owners[tag.key])
            raise FileError(name, cause, line)
        tags[tag.name] = tag
    if not tags:
        raise FileError(name, tr("it lists no tags. Write one tag a line."))
    return list(tags.values())


@cache
def preset(name: str) -> tuple[Tag, ...]:
    path = files("hmmdesk.resources") / "tagsets" / f"{name}.tsv"
    return tuple(parse_tagset(path.read_text(encoding="utf-8"), name))


def describe(names: Sequence[str], present: Sequence[str] = ()) -> list[Tag]:
    """Tags of these names, with a preset's keys and descriptions where they belong to one."""
    together = {*names, *present}
    for name in PRESETS:
        known = {tag.name: tag for tag in preset(name)}
        if len(together & known.keys()) >= _PRESET_SHARE * len(together):
            return [known.get(name, Tag(name)) for name in names]
    return [Tag(name) for name in names]


def _table(text: str, delimiter: str, name: str) -> Sequence[_Entry]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter)
    try:
        return [(reader.line_num, partial(_full_tag, row)) for row in reader if any(row)][1:]
    except csv.Error:
        raise FileError(name, tr("a quotation mark is never closed."), reader.line_num) from None


def _full_tag(cells: list[str]) -> Tag:
    fields = [cell[1:] if guard(cell[1:]) == cell else cell for cell in cells]
    name, key, description, colour, closed, *_ = (field.strip() for field in fields + [""] * 4)
    if name != NO_VALUE:
        check_tag_name(name)
    _check_key(key)
    if colour and not COLOUR.fullmatch(colour):
        raise HmmdeskError(
            tr("{colour} is no colour. Write it like #2a7fd4, or leave it out.", colour=colour)
        )
    if closed.lower() not in _CLOSED:
        # Translators: "closed", "yes" and "no" stand in the file, so they stay in English.
        cause = tr("under “closed”, write yes or no instead of {value}.", value=closed)
        raise HmmdeskError(cause)
    return Tag(name, key, " ".join(description.split()), colour, closed=_CLOSED[closed.lower()])


def _check_key(key: str) -> None:
    if key and not can_be_key(key):
        raise HmmdeskError(
            tr(
                "{key} cannot be a tag's key: a key is one character, "
                "and the digits and / have other work.",
                key=key,
            )
        )


def _free_list(text: str) -> list[_Entry]:
    rows = list(list_rows(text))
    if len(rows) == 1 and rows[0][2] and len(rows[0][1]) > 2 and not rows[0][1][1].islower():
        rows = [(1, [name], True) for name in rows[0][1] if name]  # N, V, ADJ
    headings = [at for at, (_, fields, _) in enumerate(rows[:5]) if _is_heading(fields)]
    rows = rows[headings[0] + 1 if headings else 0 :]
    return [(line, partial(_tag, fields, delimited)) for line, fields, delimited in rows]


def _is_heading(fields: list[str]) -> bool:
    named = [field.lower() for field in fields if field]
    return len(named) > 1 and named[0] in ("tag", "tags") and set(named) <= _HEADINGS


def _ends_tag(fields: list[str], at: int) -> bool:
    field, lettered = fields[at], fields[0][0].isalpha()
    after_key = at > 1 and len(fields[1]) == 1
    return (
        lettered
        and not after_key
        and at < min(3, len(fields) - 1)
        and (field in ("-", "–", "=") or field.endswith(":"))
    )


def _tag(fields: list[str], delimited: bool) -> Tag:
    name, *rest = fields
    if not delimited and rest:
        # "N: noun", "N - noun" and "proper noun = a name" say where the tag ends.
        marks = [at for at in range(len(fields)) if _ends_tag(fields, at)]
        if marks:
            name, rest = (
                " ".join(fields[: marks[0] + 1]).rstrip(" :=-–"),
                ["", *fields[marks[0] + 1 :]],
            )
    check_tag_name(name)
    key = rest.pop(0) if rest and len(rest[0]) <= 1 else ""
    _check_key(key)
    rest = [field for field in rest if field]
    colour = rest.pop() if rest and COLOUR.fullmatch(rest[-1]) else ""
    return Tag(name, key, (", " if delimited else " ").join(rest), colour)
