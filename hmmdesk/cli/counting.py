"""Numbers with their nouns, for the commands' messages, which are not translated."""


def counted(number: int, noun: str) -> str:
    """Such as "1 word" and "2,500 words"."""
    return f"{number:,} {noun if number == 1 else noun + 's'}"
