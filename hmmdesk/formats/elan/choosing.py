"""Which tiers hold the words or the morphemes, and which their tags."""

from collections.abc import Iterable
from itertools import islice

import regex

from hmmdesk.formats.core.document import Unit
from hmmdesk.formats.elan.roles import content_of
from hmmdesk.formats.elan.tiers import ANALYSIS, Content, Tier
from hmmdesk.formats.plain_text.tokeniser import UNSPACED

_SAMPLE = 200
_UNSPACED_PHRASE = regex.compile(f"(?:{UNSPACED}){{8}}")


def holds_words(tier: Tier) -> bool:
    """Whether each annotation is plainly one word or less, as opposed to an utterance."""
    if tier.content is Content.WORDS:
        return tier.single_words or (tier.may_subdivide and not _has_words(tier))
    if tier.content in (Content.REFERENCE, Content.TITLE) or _has_words(tier):
        return False
    return tier.anchor.may_subdivide and tier.single_words


def _has_words(tier: Tier) -> bool:
    return any(one.content is Content.WORDS and one.may_subdivide for one in tier.children)


def holds_morphemes(tier: Tier) -> bool:
    if tier.content is None and tier.subdivides and tier.parent:
        return tier.parent.content not in ANALYSIS and holds_words(tier.parent)
    return tier.content is Content.MORPHEMES and tier.parent is not None


def is_word_list(tiers: Iterable[Tier]) -> bool:
    """Whether no utterance has more than a word."""
    values = (value for tier in tiers for value in tier.values)
    return not any(" " in value or _UNSPACED_PHRASE.search(value) for value in values)


def utterance_tier(tier: Tier) -> Tier | None:
    """Of a tier of words or morphemes. It is `None` for words that stand alone in time."""
    while (above := tier.anchor.parent) and holds_words(above):
        tier = above
    return above or (tier.anchor if tier.parent else None)


def word_tier(utterances: Tier) -> Tier | None:
    """The tier that divides a transcription into words, even if it is still empty."""
    is_text = utterances.content is Content.SPEECH and not utterances.may_subdivide
    beside = utterances.anchor.children if is_text else []
    found = [
        tier
        for tier in (*utterances.children, *beside)
        if tier is not utterances
        and tier.may_subdivide
        and (tier.content is Content.WORDS or _cuts_up(tier))
        and (tier.values or not tier.aligned)
    ]
    return max(found, key=lambda tier: bool(tier.values), default=None)


def morpheme_tier(words: Tier) -> Tier | None:
    """It may be beside the words, where they were cut from a transcription."""
    for top in (words, utterance_tier(words) if holds_words(words) else None):
        for tier in top.anchor.descendants() if top else ():
            if holds_morphemes(tier) and tier.values and tier.speaker == words.speaker:
                return tier
    return None


def words_above(parts: Tier) -> Tier | None:
    """The tier of words or the transcription that it divides."""
    return _text_at(parts.parent) if parts.parent else None


def _text_at(tier: Tier) -> Tier | None:
    """The tier itself, unless it only numbers or times what a tier beside it spells."""
    if tier.values and tier.content is not Content.REFERENCE:
        return tier
    spoken = (Content.SPEECH, Content.WORDS)
    beside = (one for one in tier.anchor.descendants() if one.anchor is tier.anchor)
    return next((one for one in beside if one.values and one.content in spoken), None)


def _cuts_up(tier: Tier) -> bool:
    """Whether it holds the pieces of its parent's text, whatever it is called."""
    if tier.content not in (None, Content.SPEECH) or not (tier.subdivides and tier.single_words):
        return False
    if tier.parent is None or holds_words(tier.parent):
        return False
    sample = [(a.value, a.parent.value) for a in tier.annotations[:_SAMPLE] if a.parent]
    within = sum(word.lower() in whole.lower() for word, whole in sample)
    return tier.content is Content.SPEECH or 2 * within > len(sample)


def bearer(tags: Tier) -> Tier | None:
    """The tier whose words these tags are on. Lemmas or glosses may lie between the two."""
    tier = tags.parent
    while tier and tier.parent and tier.content in ANALYSIS:
        if tier.subdivides and not (holds_words(tier.parent) or tier.parent.content in ANALYSIS):
            break
        tier = tier.parent
    if tier and tier.anchor.values and holds_words(tier.anchor):
        return tier.anchor
    return tier and _text_at(tier)


def fits_utterances(tags: Tier, utterances: Tier) -> bool:
    """Whether it mostly has a tag for each stretch between their spaces."""
    pairs = ((one.value, " ".join(t.value for t in one.on(tags))) for one in utterances.annotations)
    sample = list(islice((pair for pair in pairs if pair[1].strip()), _SAMPLE))
    return 2 * sum(len(a.split()) == len(b.split()) for a, b in sample) >= len(sample) > 0


def usual_tiers(tiers: list[Tier], tags: list[Tier]) -> list[Tier]:
    """Those that have the tags, or else the words, or else the transcription.

    `tags` are the tiers that were asked for, if any.
    """
    filled = [tier for tier in tiers if tier.values]
    chosen = _tagged(tags, asked=True) or _tagged(
        [tier for tier in filled if tier.content is Content.TAG], asked=False
    )
    speech = [tier for tier in filled if tier.content is Content.SPEECH]
    chosen = (
        chosen
        or _highest(t for t in filled if t.content is Content.WORDS and holds_words(t))
        or _highest(tier for tier in filled if _cuts_up(tier))
        or _highest(words_above(tier) for tier in filled if holds_morphemes(tier))
        or _highest(tier for tier in speech if content_of(tier.role))
        or _highest(speech)
        or _highest(t for t in filled if t.content in (Content.WORDS, Content.MORPHEMES))
        or _unnamed(filled)
    )
    # A speaker whose words are not tagged yet has no tier of tags.
    roles = {(tier.role, len(tier.ancestors)) for tier in chosen}
    types = {(tier.type, tier.content, len(tier.ancestors)) for tier in chosen if holds_words(tier)}
    trees = {[tier, *tier.ancestors][-1] for tier in chosen}
    others = _highest(
        tier
        for tier in filled
        if (tier.type, tier.content, len(tier.ancestors)) in types
        and tier.content
        and tier.parent
        and tier.ancestors[-1] not in trees
    )
    return [t for t in filled if t in chosen + others or (t.role, len(t.ancestors)) in roles]


def _tagged(tags: list[Tier], asked: bool) -> list[Tier]:
    """Words are preferred where their morphemes have tags too."""
    found = [
        tier
        for one in tags
        if (tier := bearer(one))
        and (asked or tier.single_words or holds_words(tier) or fits_utterances(one, tier))
    ]
    return _highest(tier for tier in found if not holds_morphemes(tier)) or _highest(found)


def _highest(tiers: Iterable[Tier | None]) -> list[Tier]:
    """One for each speaker and parent, and none that lies below another."""
    found = list(filter(None, tiers))
    first: dict[tuple[Tier, str], Tier] = {}
    for tier in found:
        if not any(above in found for above in tier.ancestors):
            place = tier.parent.anchor if tier.parent else tier
            first.setdefault((place, tier.speaker), tier)
    return list(first.values())


def _unnamed(filled: list[Tier]) -> list[Tier]:
    """They are taken if each is another speaker's."""
    found = _highest(tier for tier in filled if tier.content in (None, Content.SOUNDS))
    speakers = {tier.speaker for tier in found} - {""}
    if len(found) == 1 or (found and len(speakers) == len(found)):
        return found
    roots = [tier for tier in filled if tier.parent is None]
    return roots if len(roots) == 1 else []


def in_unit(chosen: list[Tier], unit: str | None) -> list[Tier]:
    """The same speakers' words or morphemes, if there are any."""
    if unit == Unit.MORPHEMES:
        found = [tier if holds_morphemes(tier) else morpheme_tier(tier) for tier in chosen]
    elif unit == Unit.WORDS:
        found = [(words_above(t) or t) if holds_morphemes(t) else t for t in chosen]
    else:
        return chosen
    return list(dict.fromkeys(filter(None, found))) or chosen


def unit_of(chosen: list[Tier]) -> Unit | None:
    if any(holds_morphemes(tier) and words_above(tier) for tier in chosen):
        return Unit.MORPHEMES
    divided = any(morpheme_tier(tier) for tier in chosen if not holds_morphemes(tier))
    return Unit.WORDS if divided else None
