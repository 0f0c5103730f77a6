"""What a tier's name says: whose it is, and what it holds."""

import re
from collections.abc import Collection

from hmmdesk.formats.core.spans import clean_word
from hmmdesk.formats.elan.tiers import ANALYSIS, Content, Tier

AND = " + "

_NAMES = {
    Content.TRANSLATION: r"ft[a-z]?|free|lit(eral)?|transla\w+|tradu\w+|(ü|ue)bersetzung|перевод",
    Content.COMMENT: r"nt|notes?|notas?|com+ent\w*|kommentar\w*|cmt|remarks?",
    Content.TAG: r"[ux]?pos(.?tags?)?|ps|parts?.?of.?speech|word.?class|wortart|tags?|msa|rx",
    Content.GLOSS: r"gls?|g[enr]|gloss\w*|glos[ae]s?",
    Content.LEMMA: r"lemm?[ae]s?|lemmata|лемма|cf",
    Content.FEATURES: r"u?feats?|features|msd",
    Content.TITLE: r"title",
    Content.REFERENCE: r"ref(erence)?|id|segnum",
    Content.MORPHEMES: r"mb|mor(ph|f)(s|em\w*)?",
    Content.SOUNDS: r"ph|phon\w*|ipa|syll\w*",
    Content.WORDS: r"words?|wd|w|wrd|mots?|wort|wörter|pala[bv]ras?|tok(ens?)?",
    Content.SPEECH: r"tx|txt|text[eo]?|trs|trans([ck]ri\w+)?|orth\w*|utt(erances?)?|speech|default",
}
"""A name with several of these, such as `word-pos`, goes by the first."""
_PATTERNS = {
    content: re.compile(rf"(?<![^\W\d_])({names})(?![^\W\d_])") for content, names in _NAMES.items()
}
_SEPARATOR = "[-_ .]"


def content_of(name: str) -> Content | None:
    spellings = f"{name}\n{re.sub('(?<=[a-z])(?=[A-Z])', ' ', name)}".lower()
    return next((one for one, pattern in _PATTERNS.items() if pattern.search(spellings)), None)


def assign_roles(tiers: list[Tier]) -> None:
    """Parents come before their children."""
    labels = _speaker_labels(tiers)
    for tier in tiers:
        participant = clean_word(tier.element.get("PARTICIPANT")).strip("*")
        before, role, after, label = _split(tier.name, [participant, *labels])
        tier.role, tier.affixes = role or clean_word(tier.type) or tier.name, (before, after)
        inherited = tier.parent.speaker if tier.parent else ""
        if tier.parent and label and label not in tier.parent.name:
            inherited = ""
        tier.speaker = participant or inherited or label
        tier.content = _content(tier)


def _speaker_labels(tiers: list[Tier]) -> list[str]:
    """Such as the `A` that `A-words` shares with its parent `A-speech`."""
    labels = []
    for tier in tiers:
        if tier.parent and "@" not in tier.name:
            own, above = (re.split(_SEPARATOR, one.name) for one in (tier, tier.parent))
            labels += [own[at] for at in (0, -1) if own[at] == above[at]]
    return [
        label
        for label in dict.fromkeys(labels)
        if not label[:1].islower() and (len(label) == 1 or content_of(label) is None)
    ]


def _split(name: str, labels: list[str]) -> tuple[str, str, str, str]:
    """What is before the role, the role, what is after it, and the speaker's label."""
    role, at, label = name.partition("@")
    if role and at:
        return "", role, at + label, label
    for label in filter(None, labels):
        if name == label:
            return "", "", f"@{label}", label
        if found := re.fullmatch(f"({re.escape(label)}{_SEPARATOR}+)(.+)", name):
            return found[1], found[2], "", label
        if found := re.fullmatch(f"(.+?)({_SEPARATOR}+{re.escape(label)})", name):
            return "", found[1], found[2], label
    return "", name, "", ""


def _content(tier: Tier) -> Content | None:
    content = content_of(tier.role) or content_of(tier.type)
    above = [one.content for one in tier.ancestors]
    if content is Content.MORPHEMES and any(one in ANALYSIS for one in above):
        return Content.FEATURES
    if content is Content.MORPHEMES and not (tier.may_subdivide or tier.parent is None):
        return None
    if tier.role.lower() == "trans" and any(one is not Content.REFERENCE for one in above):
        return Content.TRANSLATION
    return content


def tiers_named(tiers: list[Tier], option: str | None) -> list[Tier]:
    """By a role, a tier's whole name or a linguistic type. Several are joined by ` + `."""
    names = {option, *option.split(AND)} if option else set()
    named = [tier for tier in tiers if tier.role in names or tier.name in names]
    return named or [tier for tier in tiers if tier.type in names]


def name_for(chosen: Collection[Tier], tiers: list[Tier]) -> str:
    """The shortest by which `tiers_named` finds these, and no other that holds anything."""
    partly = {tier.role for tier in tiers if tier.values and tier not in chosen}
    return AND.join(dict.fromkeys(t.name if t.role in partly else t.role for t in chosen))
