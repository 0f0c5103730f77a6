"""Giving ids to values that are known by their spelling, as suggested and typed ones are."""

from collections.abc import Iterable, Sequence

from hmmdesk.project.history.changes import Change, SwapTags
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE, Inventory, Tag, Tagset
from hmmdesk.project.tagset.lists import describe


def numbered(state: ProjectState, names: Sequence[str | None]) -> tuple[list[Change], list[int]]:
    """The change that admits those of the values that are new, if any is, and the id of each."""
    tagset = state.tagset
    new = admit_names(tagset, dict.fromkeys(names))
    added = type(tagset)(tuple(new))
    found = (None if name is None else tagset.find(name) or added.find(name) for name in names)
    changes: list[Change] = [SwapTags((), tuple(new), state.layer_id)] if new else []
    return changes, [tag.id if tag else NO_TAG for tag in found]


def admit_names(tagset: Tagset, names: Iterable[str | None]) -> list[Tag]:
    """Those that are new. Earlier tags get the better keys."""
    new = [name or NO_VALUE for name in names if name is not None and not tagset.find(name)]
    if not new or isinstance(tagset, Inventory):
        return tagset.admit(map(Tag, new)) if new else []
    return tagset.admit(describe(new, list(tagset.by_name)))
