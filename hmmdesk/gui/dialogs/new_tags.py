"""Asking before tags are added in bulk."""

from PySide6.QtWidgets import QWidget

from hmmdesk.gui.labels import confirm
from hmmdesk.project.changes import SwapTags
from hmmdesk.project.history import Action
from hmmdesk.wording import counted, isolated, listed


def agree_to_new_tags(parent: QWidget, action: Action | None, besides: str = "") -> bool:
    """New tags take keys, and are the first sign of a misread list or of another tagset."""
    swaps = [one for one in action.changes if isinstance(one, SwapTags)] if action else []
    new = [isolated(tag.name) for swap in swaps for tag in swap.after]
    adds = f"This adds {counted(len(new), 'tag')} to the project: {listed(new, 40)}." if new else ""
    return not (besides or adds) or confirm(parent, besides + adds, "Go on")
