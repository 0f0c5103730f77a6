"""Refusing a caller's slips that would otherwise give a wrong result, or an obscure error."""

from collections.abc import Mapping, Sequence

from hmmdesk.engine.inputs.text import Labels, Text


def check_labels(text: Text, labels: Labels) -> None:
    if not len(labels.tags) == len(labels.checked) == len(text.words):
        raise ValueError("There must be one label for each word.")
    check_tagset(labels.tagset)
    if labels.tags.min(initial=-1) < -1 or labels.tags.max(initial=-1) >= len(labels.tagset):
        raise ValueError("Each label must be an index into the tagset, or -1.")


def check_tagset(tagset: Sequence[str]) -> None:
    """A model with any other tagset could be saved, but not read again."""
    if len({tag for tag in tagset if isinstance(tag, str)}) < len(tagset):
        raise ValueError("The tags of a tagset must be distinct strings.")


def check_lists(**mappings: Mapping[str, Sequence[str]] | None) -> None:
    """A string is a sequence too, and each of its letters would be taken for an item."""
    for name, mapping in mappings.items():
        for key, items in (mapping or {}).items():
            if isinstance(items, str):
                raise ValueError(f"`{name}` needs a tuple for {key!r}, such as ({items!r},).")


def check_not_negative(**numbers: float) -> None:
    for name, number in numbers.items():
        if number < 0:
            raise ValueError(f"`{name}` cannot be negative.")
