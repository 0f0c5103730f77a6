"""Interlinear texts from FieldWorks Language Explorer, by word or by morpheme."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import ChoiceNeeded, ColumnChoice, Unit
from hmmdesk.formats.core.reader import Found, Reading, choice
from hmmdesk.formats.core.sniffing import DECLARED, Claim, FileHead
from hmmdesk.formats.core.spans import clean_tag
from hmmdesk.formats.core.xml import Element, tree
from hmmdesk.formats.flextext.elements import (
    NO_MORPH,
    NO_WORD,
    form_of,
    is_guess,
    item_of,
    item_text,
    locate,
    morpheme_form,
    morphs_of,
    phrases_of,
    words_of,
)
from hmmdesk.formats.plain_text.read import read_running_text
from hmmdesk.translation import tr, trn

_OPENING = "([{«“‘¿¡"


class _Token(NamedTuple):
    form: str
    locator: tuple[int, int, int]
    clings: bool
    """Whether no space comes before it."""
    tag: str | None = None
    guessed: bool = False


def sniff(head: FileHead) -> Claim | None:
    return DECLARED if head.root and "<interlinear-text" in head.text else None


def read(reading: Reading) -> Found:
    phrases = phrases_of(tree(reading.name, reading.body, reading.stage(0, 0.7)))
    words = [word for phrase in phrases for word in words_of(phrase)]
    morphs = [morph for word in words for morph in morphs_of(word)]
    unit = Unit(reading.options.unit or Unit.WORDS) if morphs else None
    by_morpheme = unit is Unit.MORPHEMES
    word_key, tag_key, offered = _columns(reading, morphs if by_morpheme else words, by_morpheme)
    tokens_of = _morphemes if by_morpheme else _whole_word
    sentences: dict[Element, list[_Token]] = {}
    for number, phrase in enumerate(phrases):
        if number % 200 == 0:
            reading.progress(0.7 + 0.3 * number / len(phrases))
        found = (tokens_of(reading.body, word, word_key, tag_key) for word in words_of(phrase))
        sentences[phrase] = [token for own in found for token in own]
    for phrase, token in _tokenised(reading, [p for p in phrases if not sentences[p]], word_key):
        sentences[phrase].append(token)
    tokens = [token for sentence in sentences.values() for token in sentence]
    if not tokens:
        raise reading.no_words()
    forms, locators, clings, tags, guessed = map(list, zip(*tokens, strict=True))
    if reading.options.unit == Unit.MORPHEMES and not morphs:
        reading.note(tr("it has no morphemes, so it was read by word."))
    elif unit is Unit.WORDS and 2 * sum(map(bool, tags)) < sum(map(_has_tagged_morph, words)):
        reading.note(
            tr("its tags are on morphemes. To get them, read it by morpheme (--unit morphemes).")
        )
    if any(guessed):
        reading.note(
            trn(
                "{count} analysis is marked as a guess, and was taken as unchecked.",
                "{count} analyses are marked as guesses, and were taken as unchecked.",
                sum(guessed),
            )
        )
    starts, ends = np.array([(p.start, p.end) for p, own in sentences.items() for _ in own]).T
    opens = np.diff(starts, prepend=-1) != 0
    table = np.array(locators, np.int64)
    leans_right = np.array([form in _OPENING for form in forms]) & (table[:, 2] != NO_WORD)
    leans_left = np.array(clings) & ~leans_right & ~opens
    return Found(
        forms,
        tags,
        opens,
        table,
        starts,
        ends,
        ~(leans_right | np.append(leans_left[1:], False)),
        column=tag_key,
        word_column=word_key,
        columns=offered,
        unit=unit,
        guessed=np.array(guessed) if any(guessed) else None,
    )


def _columns(
    reading: Reading, owners: list[Element], by_morpheme: bool
) -> tuple[str, str, tuple[ColumnChoice, ...]]:
    """The item of the forms, that of the tags, and all that could be either."""
    used = Counter((i.get("type"), i.get("lang")) for one in owners for i in one.named("item"))
    languages = Counter(kind for kind, _ in used)
    keys = [f"{k}:{lang}" if languages[k] > 1 else k for (k, lang), _ in used.most_common()]
    offered = tuple(choice(key, (item_text(one, key) for one in owners)) for key in keys)

    def pick(asked: str | None, usual: str) -> str:
        if (
            not asked
            or asked.isdecimal()
            or asked.lower() in ("upos", "xpos", "pos", "tag", "form")
            or not owners
        ):
            asked = usual
        key = next((key for key in keys if asked in (key, key.partition(":")[0])), None)
        if key is None and asked != usual:
            cause = (
                tr("its morphemes have no item '{name}'.", name=asked)
                if by_morpheme
                else tr("its words have no item '{name}'.", name=asked)
            )
            raise ChoiceNeeded(reading.name, cause, "flextext", offered)
        return key or usual

    options = reading.options
    usual_tags = "msa" if by_morpheme else "pos"
    return pick(options.word_column, "txt"), pick(options.column, usual_tags), offered


def _whole_word(body: bytes, word: Element, word_key: str, tag_key: str) -> Iterator[_Token]:
    if form := form_of(word, word_key):
        clings, tag = item_of(word, "punct") is not None, clean_tag(item_text(word, tag_key))
        yield _Token(form, locate(body, word, tag_key), clings, tag, _has_guess(word))


def _morphemes(body: bytes, word: Element, word_key: str, tag_key: str) -> Iterator[_Token]:
    """A word that is not analysed counts as one morpheme."""
    morphs, guessed = morphs_of(word), any(map(is_guess, word.named("morphemes")))
    for at, morph in enumerate(morphs):
        form, tag = morpheme_form(morph, word_key), clean_tag(item_text(morph, tag_key))
        yield _Token(form, locate(body, morph, tag_key), at > 0, tag, guessed or _has_guess(morph))
    if not morphs and (form := form_of(word, word_key)):
        inside = word.start + 1
        yield _Token(form, (inside, inside, NO_MORPH), item_of(word, "punct") is not None)


def _tokenised(
    reading: Reading, phrases: list[Element], word_key: str
) -> Iterator[tuple[Element, _Token]]:
    """The words of phrases that have only their running text."""
    lines = [item_text(phrase, word_key) or item_text(phrase, "txt") for phrase in phrases]
    # They may all be blank.
    with suppress(FileError):
        found = read_running_text(reading, "\n".join(lines), "sentences")
        assert found.space_after is not None
        numbers = np.cumsum([len(line) + 1 for line in lines]).searchsorted(found.starts, "right")
        spaced = [True, *found.space_after.tolist()]
        for form, number, space in zip(found.words, numbers.tolist(), spaced, strict=False):
            inside = phrases[number].start + 1
            yield phrases[number], _Token(form, (inside, inside, NO_WORD), not space)


def _has_guess(element: Element) -> bool:
    return is_guess(element) or any(map(_has_guess, element.children))


def _has_tagged_morph(word: Element) -> bool:
    return any(item_text(morph, "msa") for morph in morphs_of(word))
