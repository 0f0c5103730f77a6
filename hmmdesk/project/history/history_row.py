"""How a change is written in the history."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from hmmdesk.progress import runs
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.settings import Stored
from hmmdesk.project.state.sources import compact_json
from hmmdesk.project.state.tagset import Tag


class HistoryRow(NamedTuple):
    kind: str
    subject: str | None = None
    before: Stored = None
    after: Stored = None
    layer: int = FIRST


def tags_to_json(tags: Sequence[Tag]) -> str:
    """Empty fields are left out, since a lemma has only its name and its id."""
    parts = (
        compact_json([{name: one for name, one in vars(tag).items() if one} for tag in run])[1:-1]
        for run in runs(tags)
    )
    return f"[{','.join(parts)}]"


def tags_from_json(stored: str) -> tuple[Tag, ...]:
    return tuple(Tag(**fields) for fields in json.loads(stored))
