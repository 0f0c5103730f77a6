"""ELAN files. The words of all speakers are read, sentence by sentence in the order of time."""

import re
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from hmmdesk.formats.core.document import ChoiceNeeded, ColumnChoice
from hmmdesk.formats.core.reader import Found, Reading, choice
from hmmdesk.formats.core.sniffing import DECLARED, Claim, FileHead
from hmmdesk.formats.core.spans import clean_tag
from hmmdesk.formats.core.xml import tree
from hmmdesk.formats.elan.tiers import Annotation, Tier, read_tiers
from hmmdesk.formats.plain_text.read import read_running_text
from hmmdesk.translation import tr

_AND = " + "


def _name(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])({words})(?![a-z])")


_TAGS = _name("[ux]?pos(.?tags?)?|ps|parts?.?of.?speech|word.?class|wortart|tags?|msa")
_WORDS = _name("words?|wd|w|wrd|mots?|wort|palabras?|tok(ens?)?|tx|txt")
_SPEECH = _name(
    "tx|txt|text|trs|trans(cription|cript)|orth(ography)?|utt(erances?)?|speech|default"
)
_GLOSSES = _name("gl|gls|ge|gloss(es)?|lemma")


def _is(tier: Tier, pattern: re.Pattern[str]) -> bool:
    return pattern.search(re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", tier.name).lower()) is not None


def _best(tiers: list[Tier], pattern: re.Pattern[str]) -> list[Tier]:
    """The tiers that are so named or typed: the shallowest, and one for each speaker."""
    named = [tier for tier in tiers if _is(tier, pattern)]
    named = named or [tier for tier in tiers if pattern.search(tier.kind.lower())]
    depth = min((tier.depth for tier in named), default=0)
    by_parent = {id(t.parent or t): t for t in reversed(named) if t.depth == depth}
    return [tier for tier in tiers if tier in by_parent.values()]


@dataclass
class _Sentence:
    time: float
    words: list[str]
    tags: list[str | None]
    element_span: tuple[int, int]


def sniff(head: FileHead) -> Claim | None:
    return DECLARED if head.root == "annotation_document" else None


def read(reading: Reading) -> Found:
    every = read_tiers(tree(reading.name, reading.body, reading.stage(0, 0.7)))
    filled = [tier for tier in every if tier.values]
    if not filled:
        raise reading.no_words()
    offered = tuple(choice(tier.name, tier.values) for tier in every)
    word_tiers, tag_tiers = _choose(reading, every, filled, offered)
    if tag_tiers or all(tier.single_words for tier in word_tiers):
        found = _read_words(reading, word_tiers, tag_tiers)
    else:
        spoken = sorted((a for tier in word_tiers for a in tier.annotations), key=lambda a: a.time)
        found = read_running_text(reading, "\n".join(a.value for a in spoken), "sentences")
    found.word_column = _AND.join(tier.name for tier in word_tiers)
    found.column = _AND.join(tier.name for tier in tag_tiers) or None
    groups = [names for names in (found.word_column, found.column) if names and _AND in names]
    found.columns = (*(ColumnChoice(names, names) for names in groups), *offered)
    if not tag_tiers:
        reading.note(
            tr(
                "no tier of tags was found. The words are from {word_column}.",
                word_column=found.word_column,
            )
        )
    used = {above for tier in word_tiers + tag_tiers for above in _ancestry(tier)}
    if others := [f"{tier.name} ({len(tier.values):,})" for tier in filled if tier not in used]:
        reading.note(
            tr("these tiers and their annotations were left out: {names}.", names=", ".join(others))
        )
    return found


def _ancestry(tier: Tier | None) -> list[Tier]:
    line = []
    while tier is not None:
        line.append(tier)
        tier = tier.parent
    return line


def _choose(
    reading: Reading, every: list[Tier], filled: list[Tier], offered: tuple[ColumnChoice, ...]
) -> tuple[list[Tier], list[Tier]]:
    def asked(option: str | None) -> list[Tier]:
        if not option:
            return []
        names = {option, *option.split(_AND)}
        tiers = [tier for tier in every if tier.name in names]
        tiers = tiers or [t for t in every if option in (t.kind, t.name.partition("@")[0])]
        if tiers or option.isdecimal() or option.lower() in ("upos", "xpos", "pos", "tag", "form"):
            return tiers
        raise ChoiceNeeded(
            reading.name, tr("it has no tier '{name}'.", name=option), "elan", offered
        )

    words, tags = asked(reading.options.word_column), asked(reading.options.column)
    if not tags:
        below = [t for t in every if t.parent and t.parent.values and t not in words]
        tags = _best([t for t in below if not words or {*_ancestry(t)} & {*words}], _TAGS)
        if not reading.options.column:
            tags = [
                tier for tier in tags if tier.values or (tier.parent and tier.parent.single_words)
            ]
    if not words:
        for tier in tags:
            above = [t for t in _ancestry(tier.parent) if not _is(t, _GLOSSES) or t.subdivides]
            words += [t for t in above[:1] if t not in words]
        # A speaker whose words are not tagged yet has no tier of tags.
        stems = {(t.kind, t.depth, t.name.partition("@")[0]) for t in words if "@" in t.name}
        words += [
            t
            for t in filled
            if (t.kind, t.depth, t.name.partition("@")[0]) in stems and t not in words
        ]
    if not words and not tags:
        divided = [tier for tier in filled if tier.subdivides and tier.single_words]
        roots = [tier for tier in filled if tier.parent is None]
        words = _best(divided, _WORDS) or _best(filled, _SPEECH) or _best(filled, _WORDS)
        words = words or (roots if len(roots) == 1 else [])
    if not words:
        raise ChoiceNeeded(
            reading.name, tr("it does not say which tier holds the words."), "elan", offered
        )
    return words, tags


def _tags_of(word_tier: Tier, tag_tiers: list[Tier]) -> dict[Annotation, list[str]]:
    """The tags under each word. A word's morphemes may give it several."""
    tags: dict[Annotation, list[str]] = {}
    words = set(word_tier.annotations)
    by_parent = {
        a.parent: a for a in word_tier.annotations if a.parent and not word_tier.subdivides
    }
    by_time = {(a.time, a.end_time): a for a in word_tier.annotations if not word_tier.parent}
    for annotation in (a for tier in tag_tiers for a in tier.annotations if a.value):
        above = annotation.parent
        while above and above not in words and above not in by_parent:
            above = above.parent
        if above is None and annotation.parent is None:
            above = by_time.get((annotation.time, annotation.end_time))
        if above is not None:
            tags.setdefault(by_parent.get(above, above), []).append(annotation.value)
    return tags


def _read_words(reading: Reading, word_tiers: list[Tier], tag_tiers: list[Tier]) -> Found:
    sentences = []
    for tier in word_tiers:
        tags = _tags_of(tier, tag_tiers)
        steps = _steps_to_sentence(tier)

        def sentence_of(annotation: Annotation | None, steps: int = steps) -> Annotation | None:
            for _ in range(steps):
                annotation = annotation and annotation.parent
            return annotation

        for _, group in groupby((a for a in tier.annotations if a.value), sentence_of):
            members = list(group)
            sentence = _Sentence(
                members[0].time, [], [], (members[0].element.start, members[-1].element.end)
            )
            for annotation in members:
                words = [annotation.value] if steps else annotation.value.split()
                given = tags.get(annotation, [])
                labels = ["+".join(given)] if steps else " ".join(given).split()
                if labels and len(labels) != len(words):
                    reading.note(
                        tr(
                            "the tags of '{text}' were left out: there is not one for each word.",
                            text=annotation.value[:40],
                        )
                    )
                sentence.words += words
                sentence.tags += map(
                    clean_tag, labels if len(labels) == len(words) else [""] * len(words)
                )
            sentences.append(sentence)
    if not sentences:
        raise reading.no_words()
    sentences.sort(key=lambda sentence: sentence.time)
    lengths = [len(sentence.words) for sentence in sentences]
    starts, ends = np.repeat([sentence.element_span for sentence in sentences], lengths, axis=0).T
    return Found(
        [word for sentence in sentences for word in sentence.words],
        [tag for sentence in sentences for tag in sentence.tags],
        np.diff(starts, prepend=-1) != 0,
        starts[:, None],
        starts,
        ends,
        marked=any(tier.parent or not tier.single_words for tier in word_tiers),
    )


def _steps_to_sentence(tier: Tier) -> int:
    """How many tiers up the sentences are. Above morphemes come words first."""
    if not tier.single_words and not tier.subdivides:
        return 0
    steps = 1
    for above in _ancestry(tier.parent):
        if not (above.parent and above.single_words and (above.subdivides or not tier.subdivides)):
            break
        if (
            not _is(above, _WORDS)
            and tier.subdivides
            and len(tier.annotations) > 3 * len(above.annotations)
        ):
            break
        steps += 1
    return steps
