"""Asking before tags are added in bulk."""

from PySide6.QtWidgets import QWidget

from hmmdesk.gui.widgets.labels import confirm
from hmmdesk.project.history.changes import SwapTags
from hmmdesk.project.history.undo_log import Action
from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated, listed


def agree_to_new_tags(parent: QWidget, action: Action | None, besides: str = "") -> bool:
    """New tags take keys, and are the first sign of a misread list or of another tagset."""
    swaps = [one for one in action.changes if isinstance(one, SwapTags)] if action else []
    new = [isolated(tag.name) for swap in swaps for tag in swap.after]
    adds = trn(
        "This adds {count} tag to the project: {tags}.",
        "This adds {count} tags to the project: {tags}.",
        len(new),
        tags=listed(new, 40),
    )
    question = f"{besides} {adds}".strip() if new else besides
    return not question or confirm(parent, question, tr("Go on"))
