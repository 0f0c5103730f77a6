"""Importing and exporting a project's tagset."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from hmmdesk.formats import read_text
from hmmdesk.project.exporting.overwrite_guard import Sources
from hmmdesk.project.exporting.spreadsheets import save_rows
from hmmdesk.project.state.tagset import Tag
from hmmdesk.project.tagset.lists import COLUMNS, FULL_HEADING, parse_tagset


@dataclass(frozen=True)
class TagList:
    tags: list[Tag]
    complete: bool
    """Whether it has every column, so that an empty cell means "none" and not "as before"."""


def read_tagset(path: Path) -> TagList:
    text = read_text(path)
    return TagList(parse_tagset(text, str(path)), bool(FULL_HEADING.match(text)))


def save_tagset(tags: Iterable[Tag], path: Path, sources: Sources) -> None:
    rows = (
        (tag.name, tag.key, tag.description, tag.colour, "yes" if tag.closed else "no")
        for tag in tags
    )
    save_rows(path, COLUMNS, rows, sources)
