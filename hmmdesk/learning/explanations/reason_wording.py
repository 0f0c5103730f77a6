"""The sentences that say why a tag was suggested, each whole so that it can be translated."""

from collections.abc import Mapping, Sequence
from functools import reduce

from hmmdesk.engine.tagger.explanation import Feature
from hmmdesk.translation import tr
from hmmdesk.wording import times

Leaning = Mapping[str, str] | None
"""The `tag` that something favours and the `odds`, unless it makes little difference."""


def checked_as(word: str, tally: str, never: Sequence[str], *, counting_this: bool) -> str:
    fields = {"word": word, "tally": tally, "tags": either(never)}
    if counting_this and never:
        return tr("“{word}” is checked as {tally} (counting this one), never as {tags}.", **fields)
    if counting_this:
        return tr("“{word}” is checked as {tally} (counting this one).", **fields)
    if never:
        return tr("“{word}” is checked as {tally}, never as {tags}.", **fields)
    return tr("“{word}” is checked as {tally}.", **fields)


def word_itself(leaning: Leaning) -> str:
    if leaning:
        return tr("The word itself favours {tag}, {odds}.", **leaning)
    return tr("The word itself makes little difference.")


def coming_after(word: str | None, leaning: Leaning) -> str:
    if word is None:
        if leaning:
            # Translators: first in its sentence.
            return tr("Coming first favours {tag}, {odds}.", **leaning)
        return tr("Coming first makes little difference.")
    if leaning:
        return tr("Coming after “{word}” favours {tag}, {odds}.", word=word, **leaning)
    return tr("Coming after “{word}” makes little difference.", word=word)


def coming_before(word: str | None, leaning: Leaning) -> str:
    if word is None:
        if leaning:
            return tr("Coming last favours {tag}, {odds}.", **leaning)
        return tr("Coming last makes little difference.")
    if leaning:
        return tr("Coming before “{word}” favours {tag}, {odds}.", word=word, **leaning)
    return tr("Coming before “{word}” makes little difference.", word=word)


def corrected_word(leaning: Leaning) -> str:
    if leaning:
        return tr("Keeping to your correction of it favours {tag}, {odds}.", **leaning)
    return tr("Keeping to your correction of it makes little difference.")


def goes_with(layer: str, value: str, tally: str, *, checked: bool) -> str:
    fields = {"layer": layer, "value": value, "tally": tally}
    if not tally:
        return tr("No other word with {layer} “{value}” has a tag here yet.", **fields)
    if checked:
        return tr("With {layer} “{value}”, other words are checked as {tally}.", **fields)
    return tr("With {layer} “{value}”, other words are {tally}, unchecked.", **fields)


def in_all(layers: str, leaning: Leaning) -> str:
    if leaning:
        return tr("With {layers} weighed in, it comes to {tag}, {odds}.", layers=layers, **leaning)
    return tr("With {layers} weighed in, the two are about even.", layers=layers)


def left_behind(layers: str, tag: str) -> str:
    return tr("With {layers} weighed in, {tag} is not among the likeliest.", layers=layers, tag=tag)


def counted(tag: str, count: int) -> str:
    # Translators: such as "NOUN twice". A list of these is a {tally}.
    return tr("{tag} {times}", tag=tag, times=often(count))


def often(count: int) -> str:
    return times(count).replace(" ", "\u00a0")


def best_clue(feature: Feature, tag: str, letters: str) -> str:
    fields = {"tag": tag, "letters": letters}
    match feature:
        case Feature.ENDING:
            return tr("The best clue to {tag} is its ending “{letters}”.", **fields)
        case Feature.BEGINNING:
            return tr("The best clue to {tag} is its beginning “{letters}”.", **fields)
        case Feature.LETTERS:
            return tr("The best clue to {tag} is the letters in it.", tag=tag)
        case Feature.SHAPE:
            return tr("The best clue to {tag} is its shape (capitals, digits, signs).", tag=tag)
        case Feature.LENGTH:
            return tr("The best clue to {tag} is its length.", tag=tag)
        case Feature.CONTEXT:
            return tr("The best clue to {tag} is its neighbours throughout the text.", tag=tag)


def odds(ratio: float) -> str:
    if ratio > 100:
        return tr("over 100\u00a0to\u00a01")
    return tr("{ratio}\u00a0to\u00a01", ratio=f"{ratio:.0f}" if ratio >= 3 else f"{ratio:.2g}")


def either(tags: Sequence[str]) -> str:
    if not tags:
        return ""
    return reduce(lambda one, other: tr("{one} or {other}", one=one, other=other), tags)
