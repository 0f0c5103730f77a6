"""What the tiers above and beside the words say of each sentence."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from hmmdesk.formats.core.context import ContextKind, ContextLine, Group, clock
from hmmdesk.formats.core.context_names import HEADING, REFERENCE, SPEAKER, TIME
from hmmdesk.formats.core.spans import Memo, clean_word
from hmmdesk.formats.elan.choosing import holds_morphemes, holds_words
from hmmdesk.formats.elan.columns import Word
from hmmdesk.formats.elan.roles import content_of
from hmmdesk.formats.elan.speakers import Speaker
from hmmdesk.formats.elan.tiers import Annotation, Content, Tier

_TRANSLATIONS = (Content.TRANSLATION, Content.GLOSS)
_LANGUAGE = re.compile(r".*[-_ (]([a-z]{2,3})\)?")


def context_tiers(speaker: Speaker) -> dict[Tier, ContextLine]:
    if (utterances := speaker.utterances) is None:
        return {}
    above = [utterances, *utterances.ancestors]
    columns = [speaker.tags, *speaker.columns.others.values()] if speaker.columns else []

    def beside(top: Tier) -> Iterator[Tier]:
        for tier in top.children:
            # Morphemes that lie beside the words cannot be shown under them, so they are a line.
            apart = holds_morphemes(tier) and tier not in (speaker.tier, *speaker.tier.ancestors)
            remark = apart or tier.content in (Content.TRANSLATION, Content.COMMENT)
            foreign = tier.speaker != utterances.speaker and not top.speaker
            if not (tier in above or foreign) and (remark or not tier.may_subdivide):
                yield tier
                yield from beside(tier)

    lines: dict[Tier, ContextLine] = {}
    for tier in [*above, *(tier for top in above for tier in beside(top))]:
        numbers = tier in above[1:] and tier.content is None and tier.single_words
        if not tier.values or tier is speaker.tier:
            continue
        if tier.content is Content.TITLE:
            line = HEADING
        elif tier.content is Content.REFERENCE or numbers:
            line = REFERENCE
        elif tier in above or (tier in columns and tier.content is not Content.TRANSLATION):
            continue
        elif tier.content in _TRANSLATIONS and not holds_morphemes(tier.anchor):
            line = ContextLine(ContextKind.TRANSLATION, _language(tier) or tier.role)
        else:
            line = ContextLine(ContextKind.COMMENT, tier.role)
        if line in lines.values():
            kind = line.kind if line.name else ContextKind.COMMENT
            line = ContextLine(kind, tier.role)
        lines[tier] = line
    return lines


def _language(tier: Tier) -> str:
    """As the tier declares it, or as in `ft-eng`."""
    declared, named = clean_word(tier.element.get("LANG_REF")), _LANGUAGE.fullmatch(tier.role)
    if declared not in ("", "und"):
        return declared
    return named[1] if named and content_of(named[1]) is None else ""


def sentence_lines(
    firsts: Sequence[tuple[Speaker, Word]], timed: bool, several: bool
) -> Iterator[dict[ContextLine, str]]:
    """From the first word of each sentence. `several` says that there is more than one speaker."""
    tiers = Memo(context_tiers)
    said: set[Annotation] = set()
    for speaker, (annotation, _) in firsts:
        lines = {}
        for tier, line in tiers[speaker].items():
            found = _all_on(annotation, tier)
            # A text's title or a paragraph's note is above many sentences, and is told once.
            if line.kind is ContextKind.REFERENCE or said.isdisjoint(found):
                lines[line] = " ".join(one.value for one in found)
                said.update(found)
        unnamed = [speaker.tier, *speaker.tier.ancestors][-1].name if several else ""
        lines[SPEAKER] = speaker.tier.speaker or unnamed
        if timed:
            above = annotation.on(own) if (own := speaker.utterances) else None
            start = (above[0] if above else annotation).time
            lines[TIME] = clock(start / 1000)
        yield lines


def _all_on(annotation: Annotation, tier: Tier) -> list[Annotation]:
    parents = annotation.on(tier.anchor)
    return [one for parent in parents for one in parent.on(tier)]


def groups(words: Sequence[Word]) -> Iterator[Group]:
    """Morphemes, by the word that they are of."""
    in_words = Memo[Tier, bool](
        lambda tier: holds_morphemes(tier) and tier.parent is not None and holds_words(tier.parent)
    )
    first = 0
    for whole, run in groupby(words, lambda w: in_words[w.annotation.tier] and w.annotation.parent):
        forms = [word.annotation.value for word in run]
        if isinstance(whole, Annotation):
            yield Group(first, first + len(forms) - 1, whole.value or "".join(forms))
        first += len(forms)
