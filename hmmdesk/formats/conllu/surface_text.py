"""The multiword tokens and the comments of rewritten CoNLL-U sentences."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from hmmdesk.formats.conllu.block import ConlluBlock, LineCells
from hmmdesk.formats.core.rewriting.comments import ID, TEXT
from hmmdesk.formats.core.rewriting.passages import EditedPassage
from hmmdesk.formats.core.rewriting.replacement import lost_in_joining

_PARALLEL = re.compile(r"# *(parallel_id *=.*)")
_OPENER = re.compile(r"# *new(doc|par)\b")


@dataclass(frozen=True)
class SurfaceToken:
    """What stands in the running text: one word, or a form for several."""

    words: range
    form: str
    cells: LineCells | None = None
    """The source's row for the range, if it had one."""


def tokens_of(
    passage: EditedPassage, block: ConlluBlock, forms: list[str], ranges: bool
) -> list[SurfaceToken]:
    """`ranges` says whether the file can hold multiword tokens."""
    inner = {word for covered, _ in block.tokens.values() for word in covered[1:]}
    found: list[SurfaceToken] = []
    first = None
    for change in passage.changes:
        first = first or change
        if change.old.stop in inner:
            continue
        old, new = range(first.old.start, change.old.stop), range(first.new.start, change.new.stop)
        first = None
        if ranges and len(new) > 1 and (token := _multiword(passage, block, old, new)):
            found.append(token)
        else:
            found += [SurfaceToken(range(word, word + 1), forms[word]) for word in new]
    return found


def _source_tokens(block: ConlluBlock, words: range) -> list[SurfaceToken]:
    found, at = [], words.start
    while at < words.stop:
        covered, cells = block.tokens.get(at, (range(at, at + 1), None))
        found.append(SurfaceToken(covered, (cells or block.words[at]).get("form", "_"), cells))
        at = covered.stop
    return found


def _multiword(
    passage: EditedPassage, block: ConlluBlock, old: range, new: range
) -> SurfaceToken | None:
    sources = _source_tokens(block, old)
    form = "".join(token.form for token in sources)
    cells = next((token.cells for token in sources if token.cells), None)
    broken = any(passage.new.spaces[word] or passage.new.closes(word) for word in new[:-1])
    spaced = len(form.split()) > 1 or any(passage.old.spaces[word] for word in old[:-1])
    spelt_out = "".join(passage.new.words[new.start : new.stop]) == form
    if (
        broken
        or (spaced if len(sources) > 1 else spaced and not cells)
        or (spelt_out and not cells)
    ):
        return None
    return SurfaceToken(new, form, cells)


def _source_gaps(passage: EditedPassage, block: ConlluBlock) -> dict[int, str]:
    """What `# text` has after each source word, which may say more than SpaceAfter does."""
    gaps = {}
    for sentence, comments in zip(passage.old.sentences, block.comments, strict=True):
        rest = next((match[2] for match in map(TEXT.match, comments) if match), "")
        for token in _source_tokens(block, sentence)[:-1]:
            if not rest.startswith(token.form):
                break
            after = rest[len(token.form) :]
            rest = after.lstrip()
            gaps[token.words[-1]] = after[: len(after) - len(rest)]
    return gaps


def _texts(passage: EditedPassage, block: ConlluBlock, tokens: list[SurfaceToken]) -> list[str]:
    gaps = _source_gaps(passage, block)
    texts = [""] * len(passage.new.sentences)
    for token in tokens:
        last = token.words[-1]
        change, space = passage.change_of_new[last], passage.new.spaces[last]
        gap = " " * space
        if last == change.new[-1] and space and passage.old.spaces[change.old[-1]]:
            gap = gaps.get(change.old[-1], gap)
        texts[passage.new.sentence_of[last]] += token.form + gap
    return [text.rstrip() for text in texts]


def comments_of(
    passage: EditedPassage,
    block: ConlluBlock,
    tokens: list[SurfaceToken],
    unused: Callable[[str], str],
) -> list[list[str]]:
    """`unused` makes a sentence ID that the file does not have yet from one that it has."""
    found: list[list[str]] = [[] for _ in passage.new.sentences]
    for sentence, heir, lines in zip(
        passage.old.sentences, passage.heirs, block.comments, strict=True
    ):
        opener = next(filter(_OPENER.match, lines), None)
        if opener and not passage.still_opens(sentence.start):
            raise lost_in_joining(opener)
        found[heir] += _added(found[heir], lines)
    for number, text in enumerate(_texts(passage, block, tokens)):
        if number not in passage.heirs:
            for line in block.comments[passage.parent(number)]:
                if named := ID.match(line):
                    found[number].append(named[1] + unused(named[2]))
                elif TEXT.match(line):
                    found[number].append(line)
        found[number] = [
            match[1] + text if (match := TEXT.match(line)) else line for line in found[number]
        ]
    return found


def _added(present: list[str], lines: list[str]) -> list[str]:
    """The comments of a sentence that is joined to one with those `present`."""
    single = [key for key in (ID, TEXT) if any(map(key.match, present))]
    lines = [x for x in lines if x not in present and not any(key.match(x) for key in single)]
    if any(map(_PARALLEL.match, present)):
        return [_PARALLEL.sub(r"# joined_\1", line) for line in lines]
    return lines
