"""The controlled vocabulary of a linguistic type."""

from dataclasses import dataclass, field

from hmmdesk.formats.core.spans import clean_tag, clean_word
from hmmdesk.formats.elan.roles import content_of
from hmmdesk.formats.elan.tiers import ASSOCIATION, AnnotationFile, Content


@dataclass(frozen=True)
class Vocabulary:
    name: str = ""
    """Empty if the type has none."""
    entries: dict[str, str] = field(default_factory=dict)
    """Each value's description. An external vocabulary has none in the file."""
    links: dict[str, dict[str, str]] = field(default_factory=dict)
    """By value, the attributes that tie an annotation to its entry."""


def vocabulary_of(file: AnnotationFile, type: str) -> Vocabulary:
    names = {one: element.get("CONTROLLED_VOCABULARY_REF") for one, element in file.types.items()}
    if not (name := names.get(type)):
        return Vocabulary()
    tiers = [tier for tier in file.tiers if names.get(tier.type) == name]
    used = {value for tier in tiers for value in tier.values}
    languages: dict[str, dict[str, str]] = {}
    links: dict[str, dict[str, str]] = {}
    for vocabulary in file.root.named("CONTROLLED_VOCABULARY"):
        entries = vocabulary.children if vocabulary.get("CV_ID") == name else []
        for entry in entries:
            # EAF 2.8 gave each entry an id, and a value in each language.
            for one in [entry] if entry.name == "CV_ENTRY" else entry.named("CVE_VALUE"):
                if value := clean_tag(one.text):
                    described = languages.setdefault(one.get("LANG_REF"), {})
                    described[value] = clean_word(one.get("DESCRIPTION"))
                    if entry.get("CVE_ID"):
                        links.setdefault(value, {"CVE_REF": entry.get("CVE_ID")})
    own = {tier.element.get("LANG_REF") for tier in tiers}
    best = max(
        languages, key=lambda one: (len(used & languages[one].keys()), one in own), default=""
    )
    seen = {value: found for tier in tiers for value, found in tier.entry_links.items()}
    if not seen and not used.isdisjoint(links):
        links = {}  # The file does without them.
    elif links:
        seen = {value: found | links[value] for value, found in seen.items() if value in links}
    return Vocabulary(name, languages.get(best, {}), links | seen)


def spare_tag_type(file: AnnotationFile) -> str | None:
    """A type for a new tier of tags, such as a template provides."""
    fitting = (name for name, one in file.types.items() if one.get("CONSTRAINTS") == ASSOCIATION)
    return next((name for name in fitting if content_of(name) is Content.TAG), None)
