"""Keeping a sentence's running text, where a file has it beside the words, true to them."""

from hmmdesk.formats.core.rewriting.passages import EditedPassage


def _gaps(text: str, words: list[str]) -> list[str] | None:
    """What the text has after each word, or `None` if it is not just these words."""
    gaps, rest = [], text.lstrip()
    for word in words:
        if not rest.startswith(word):
            return None
        after = rest[len(word) :]
        rest = after.lstrip()
        gaps.append(after[: len(after) - len(rest)])
    return None if rest else gaps


def rewritten_texts(passage: EditedPassage, texts: list[str]) -> list[str] | None:
    """The text of each new sentence, or `None` if those of the source are not its words."""
    old, new = passage.old, passage.new
    gaps: list[str] = []
    for sentence, text in zip(old.sentences, texts, strict=True):
        found = _gaps(text, old.words[sentence.start : sentence.stop])
        if found is None:
            return None
        gaps += [*found[:-1], " "]
    rewritten = [""] * len(new.sentences)
    for change in passage.changes:
        inner = change.new[:-1]
        whole = not any(new.spaces[word] or new.closes(word) for word in inner)
        if inner and whole and len(change.old) == 1:
            # The text has "del", whether or not its parts spell that.
            rewritten[new.sentence_of[change.main]] += old.words[change.old.start]
        else:
            for word in change.new:
                space = " " * (word in inner and new.spaces[word])
                rewritten[new.sentence_of[word]] += new.words[word] + space
        rewritten[new.sentence_of[change.new[-1]]] += gaps[change.old[-1]]
    return [text.rstrip() for text in rewritten]
