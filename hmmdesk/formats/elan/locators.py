"""From a document's locators back to its words' annotations."""

from itertools import groupby, islice

import numpy as np

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.spans import Mask, Memo
from hmmdesk.formats.elan.columns import WHOLE, Word
from hmmdesk.formats.elan.speakers import Speaker
from hmmdesk.formats.elan.tiers import Annotation, Tier

Located = list[tuple[Speaker, Word]]


def untaggable(document: Document) -> Mask:
    return np.asarray(document.source.locators[:, 2:].any(axis=1))


def locate(document: Document, speakers: list[Speaker]) -> Located | None:
    """`None` if the words are not where the locators say."""
    owners = {speaker.tier: speaker for speaker in speakers}
    owners |= {speaker.columns.words: speaker for speaker in speakers if speaker.columns}
    by_start = {one.start: one for tier in owners for one in tier.annotations}
    locators = document.source.locators
    if locators.shape[1] > 1:
        pairs = locators[:, :2].tolist()
        words = [Word(by_start[start], piece) for start, piece in pairs if start in by_start]
    elif document.source.options.column or all(start in by_start for start in locators[:, 0].data):
        words = _by_sentence(document, by_start, owners)
    else:
        words = _in_running_text(document, [speaker.tier for speaker in speakers])
    if len(words) != len(document.words):
        return None
    located = [(owners[word.annotation.tier], word) for word in words]
    return located if all(map(_fits, located, document.words)) else None


def _fits(located: tuple[Speaker, Word], form: str) -> bool:
    speaker, (annotation, piece) = located
    if piece == WHOLE:
        return form == annotation.value and not speaker.spaced and speaker.columns is not None
    if speaker.spaced:
        return annotation.value.split()[piece : piece + 1] == [form]
    words = annotation.on(speaker.columns.words) if speaker.columns else []
    return speaker.cut and form in annotation.value and not any(one.value for one in words)


def _by_sentence(
    document: Document, by_start: dict[int, Annotation], owners: dict[Tier, Speaker]
) -> list[Word]:
    """Projects of format 1 have one number a word: the offset of its sentence's first word."""
    filled = Memo[Tier, list[Annotation]](lambda tier: [a for a in tier.annotations if a.value])
    ranks = {one: at for tier in owners for at, one in enumerate(filled[tier])}
    words: list[Word] = []
    for start, run in groupby(document.source.locators[:, 0].tolist()):
        count, first = len(list(run)), by_start.get(start)
        if first is None or first not in ranks:
            return []
        speaker = owners[first.tier]
        following = filled[first.tier][ranks[first] : ranks[first] + count]
        if speaker.cut or speaker.spaced:
            pieces = (Word(one, at) for one in following for at in range(len(one.value.split())))
            words += islice(pieces, count)
        else:
            words += map(Word, following)
    return words


def _in_running_text(document: Document, tiers: list[Tier]) -> list[Word]:
    """There, for a transcription alone, it counts characters in all utterances, one a line."""
    spoken = sorted((one for tier in tiers for one in tier.annotations), key=lambda one: one.time)
    text, places = "\n".join(one.value for one in spoken), document.source.locators[:, 0]
    if not all(map(text.startswith, document.words, places.tolist())):
        return []
    owners = np.cumsum([len(one.value) + 1 for one in spoken]).searchsorted(places, "right")
    pieces = np.arange(len(owners)) - owners.searchsorted(owners)
    return [Word(spoken[at], piece) for at, piece in zip(owners.data, pieces.data, strict=True)]
