"""Phrases that the window and the commands share."""

from collections.abc import Sequence


def counted(number: int, noun: str) -> str:
    """Such as "1 word" and "2,500 words"."""
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(names: Sequence[str], most: int = 12) -> str:
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def as_sentence(note: str) -> str:
    """Notes are written to follow a file's name and a colon."""
    return note[:1].upper() + note[1:]
