"""Phrases that the window and the commands share."""


def counted(number: int, noun: str) -> str:
    """Such as "1 word" and "2,500 words"."""
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
