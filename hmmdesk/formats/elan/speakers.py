"""A file's tiers, linked and named, and how each speaker's words lie in them."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from hmmdesk.formats.core.document import ReadOptions
from hmmdesk.formats.elan.choosing import (
    bearer,
    fits_utterances,
    holds_morphemes,
    holds_words,
    is_word_list,
    utterance_tier,
    word_tier,
)
from hmmdesk.formats.elan.columns import Columns
from hmmdesk.formats.elan.links import link, link_by_time
from hmmdesk.formats.elan.roles import assign_roles, tiers_named
from hmmdesk.formats.elan.tiers import AnnotationFile, Content, Tier, parse
from hmmdesk.progress import Progress


def load(name: str, body: bytes, options: ReadOptions, progress: Progress) -> AnnotationFile:
    file = parse(name, body, progress)
    link(file)
    assign_roles(file.tiers)
    words, tags = (tiers_named(file.tiers, one) for one in (options.word_column, options.column))
    link_by_time(file, words, tags)
    return file


@dataclass(frozen=True, eq=False)
class Speaker:
    tier: Tier
    """The one that was chosen for the words."""
    cut: bool
    """Whether that is a transcription, whose utterances are cut unless a tier has their words."""
    columns: Columns | None
    """`None` for a transcription without a tier for its words."""

    @property
    def tags(self) -> Tier | None:
        return self.columns.tags if self.columns else None

    @property
    def spaced(self) -> bool:
        return self.columns is not None and self.columns.spaced

    @cached_property
    def utterances(self) -> Tier | None:
        return self.tier if self.cut or self.spaced else utterance_tier(self.tier)


def speaker_of(tier: Tier, chosen: list[Tier], tag_roles: Collection[str]) -> Speaker:
    if holds_words(tier) or holds_morphemes(tier):
        return Speaker(tier, False, Columns(tier, tag_roles))
    spaced = Columns(tier, tag_roles, spaced=True)
    tagged = spaced.tags and spaced.tags.values and bearer(spaced.tags) is tier
    if not tagged and (words := word_tier(tier)):
        return Speaker(tier, True, Columns(words, tag_roles))
    # One who only says "mm" has a transcription like the others.
    alike = [one for one in chosen if not holds_words(one)]
    if is_word_list(alike):
        return Speaker(tier, False, Columns(tier, tag_roles))
    if tagged and spaced.tags:
        whole = tier.single_words and not fits_utterances(spaced.tags, tier)
        return Speaker(tier, False, Columns(tier, tag_roles) if whole else spaced)
    return Speaker(tier, True, None)


def usual_tag_roles(tiers: list[Tier], chosen: list[Tier]) -> list[str]:
    """Of the tiers named or typed as parts of speech: for each speaker, the first that has any."""
    roles: dict[str, None] = {}
    named = [tier for tier in tiers if tier.content is Content.TAG]
    for tier in chosen:
        own = [one for one in named if one in tier.anchor.descendants()]
        found = []
        for one in own:
            speaker = speaker_of(tier, chosen, [one.role])
            if speaker.tags is one and (not speaker.spaced or fits_utterances(one, tier)):
                found.append(one)
        if found and roles.keys().isdisjoint(one.role for one in found):
            roles[max(found, key=lambda one: bool(one.values)).role] = None
    return list(roles)
