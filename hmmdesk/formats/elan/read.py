"""ELAN files. The words of all speakers are read, sentence by sentence in the order of time.

A locator is the offset of the word's annotation, its `Word.piece`, and 1 if it has no place for
a tag.
"""

from collections.abc import Iterator
from contextlib import suppress
from heapq import merge
from itertools import groupby, pairwise

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import ChoiceNeeded, ColumnChoice, Unit
from hmmdesk.formats.core.reader import Found, Reading, choice
from hmmdesk.formats.core.sniffing import DECLARED, Claim, FileHead
from hmmdesk.formats.core.spans import Memo, clean_tag
from hmmdesk.formats.elan import notices
from hmmdesk.formats.elan.choosing import in_unit, unit_of, usual_tiers, word_tier, words_above
from hmmdesk.formats.elan.columns import WHOLE, Word, has_place, spaced_values
from hmmdesk.formats.elan.roles import AND, name_for, tiers_named
from hmmdesk.formats.elan.speakers import Speaker, load, speaker_of, usual_tag_roles
from hmmdesk.formats.elan.tiers import Annotation, AnnotationFile, Tier
from hmmdesk.formats.elan.vocabulary import spare_tag_type, vocabulary_of
from hmmdesk.formats.plain_text.read import read_running_text
from hmmdesk.translation import tr

_PAUSE = 1000
"""In milliseconds: one that ends a sentence, where words lie in no utterances."""
_OTHER_FORMATS_COLUMNS = ("upos", "xpos", "pos", "tag", "form")

_Sentence = tuple[float, Speaker, list[Word]]
_Pieces = dict[Annotation, list[tuple[str, bool]]]
"""The words of utterances, and whether a space follows each."""


def sniff(head: FileHead) -> Claim | None:
    return DECLARED if head.root == "annotation_document" else None


def read(reading: Reading) -> Found:
    file = load(reading.name, reading.body, reading.options, reading.stage(0, 0.7))
    notices.note_faults(reading, file.faults)
    if not any(tier.values for tier in file.tiers):
        raise reading.no_words()
    chosen, asked = _choose(reading, file.tiers)
    speakers = [speaker_of(tier, chosen, asked) for tier in chosen]
    if not any(speaker.tags for speaker in speakers):
        for role in asked:
            reading.note(
                tr("the tier '{name}' does not go word by word, so it holds no tags.", name=role)
            )
        usual = usual_tag_roles(file.tiers, chosen)
        speakers = [speaker_of(tier, chosen, usual) for tier in chosen]
    tag_tiers = [speaker.tags for speaker in speakers if speaker.tags]
    found = _found(reading, file, speakers)
    found.word_column = name_for(chosen, file.tiers)
    found.column = AND.join(dict.fromkeys(tier.role for tier in tag_tiers)) or None
    found.unit = unit_of(chosen)
    found.columns = _offered(file.tiers, found.word_column, found.column)
    types = [tier.type for tier in tag_tiers] or [spare_tag_type(file) or ""]
    found.vocabulary = {
        tag: description
        for type in dict.fromkeys(types)
        for tag, description in vocabulary_of(file, type).entries.items()
    }
    if reading.options.unit == Unit.MORPHEMES and found.unit is None:
        reading.note(tr("it has no morphemes, so it was read by word."))
    notices.note_reading(reading, file, speakers, found)
    return found


def _offered(tiers: list[Tier], *chosen: str | None) -> tuple[ColumnChoice, ...]:
    names = [*(tier.role for tier in tiers), *filter(None, chosen)]
    offered = []
    for name in dict.fromkeys(names):
        own = (tier.annotations for tier in tiers_named(tiers, name))
        spoken = merge(*own, key=lambda one: one.time)
        offered.append(choice(name, (one.value for one in spoken if one.value)))
    return tuple(offered)


def _choose(reading: Reading, tiers: list[Tier]) -> tuple[list[Tier], list[str]]:
    """The tiers of the words, and the roles of the tags if they were asked for."""

    def asked(option: str | None) -> list[Tier]:
        found = tiers_named(tiers, option)
        if found or not option or option.isdecimal() or option.lower() in _OTHER_FORMATS_COLUMNS:
            return found
        cause = tr("it has no tier '{name}'.", name=option)
        raise ChoiceNeeded(reading.name, cause, "elan", _offered(tiers))

    words, tags = asked(reading.options.word_column), asked(reading.options.column)
    if not any(tier.values for tier in words):
        # A project asks for the tier of its earlier files, which a new text may not have filled.
        words = list(dict.fromkeys(filter(None, map(words_above, words))))
    if not (chosen := words or usual_tiers(tiers, tags)):
        roots = [tier for tier in tiers if tier.values and not (tier.parent or tier.content)]
        offered = _offered(tiers, name_for(roots, tiers))
        cause = tr("it does not say which tier holds the words.")
        raise ChoiceNeeded(reading.name, cause, "elan", offered)
    chosen = [tier for tier in in_unit(chosen, reading.options.unit) if tier.values]
    # No word is to be read twice.
    parts = {part for tier in chosen for part in (word_tier(tier), *tier.descendants())}
    chosen = [tier for tier in chosen if tier not in parts]
    return chosen, list(dict.fromkeys(tier.role for tier in tags if tier not in chosen))


def _found(reading: Reading, file: AnnotationFile, speakers: list[Speaker]) -> Found:
    pieces = _pieces(reading, speakers)
    sentences = [one for speaker in speakers for one in _sentences(speaker, pieces)]
    if not sentences:
        raise reading.no_words()
    sentences.sort(key=lambda sentence: sentence[0])
    forms, tags, opens, spaces, guessed = [], [], [], [], []
    locators: list[int] = []
    cleaned = Memo(clean_tag)
    for at, (_, speaker, words) in enumerate(sentences):
        reading.progress(0.8 + 0.2 * at / len(sentences))
        columns = speaker.columns
        for word in words:
            annotation, piece = word
            form, space = (annotation.value, True) if piece == WHOLE else pieces[annotation][piece]
            forms.append(form)
            spaces.append(space)
            opens.append(word is words[0])
            tags.append(cleaned[columns.value(word, columns.tags)] if columns else None)
            guessed.append(columns is not None and columns.is_ambiguous(word))
            locators += annotation.start, piece, not _takes_tag(file, speaker, word)
    places = np.array(locators, np.int64).reshape(-1, 3)
    return Found(
        forms,
        tags,
        np.array(opens),
        places,
        places[:, 0],
        places[:, 0],
        np.array(spaces),
        marked=any(speaker.utterances for speaker in speakers),
        guessed=np.array(guessed) if any(guessed) else None,
    )


def _pieces(reading: Reading, speakers: list[Speaker]) -> _Pieces:
    pieces: _Pieces = {}
    uncut: list[Annotation] = []
    for speaker in speakers:
        utterances = speaker.tier.annotations
        if speaker.cut:
            uncut += (one for one in utterances if one.value and not _words_of(one, speaker))
        elif speaker.spaced:
            pieces |= {one: [(word, True) for word in one.value.split()] for one in utterances}
    if not uncut:
        return pieces
    uncut.sort(key=lambda one: one.time)
    # They may hold nothing but invisible characters.
    with suppress(FileError):
        cut = read_running_text(reading, "\n".join(one.value for one in uncut), "sentences")
        ends = np.cumsum([len(one.value) + 1 for one in uncut])
        owners = ends.searchsorted(cut.starts, "right").tolist()
        assert cut.space_after is not None
        for at, word, space in zip(owners, cut.words, cut.space_after.tolist(), strict=True):
            pieces.setdefault(uncut[at], []).append((word, space))
    return pieces


def _words_of(utterance: Annotation, speaker: Speaker) -> list[Word]:
    found = utterance.on(speaker.columns.words) if speaker.columns else []
    return [Word(one) for one in found if one.value]


def _sentences(speaker: Speaker, pieces: _Pieces) -> Iterator[_Sentence]:
    filled = [one for one in speaker.tier.annotations if one.value]
    if speaker.cut or speaker.spaced:
        for one in speaker.tier.annotations:
            words = [Word(one, at) for at in range(len(pieces.get(one, ())))]
            if words := words or (_words_of(one, speaker) if speaker.cut else []):
                yield one.time, speaker, words
    elif utterances := speaker.utterances:
        for above, group in groupby(filled, lambda one: one.on(utterances)):
            words = list(map(Word, group))
            yield (above[0] if above else words[0].annotation).time, speaker, words
    else:
        pairs = enumerate(pairwise(filled), 1)
        pauses = [at for at, (one, after) in pairs if after.time - one.end_time >= _PAUSE]
        for first, stop in pairwise([0, *pauses, len(filled)]):
            yield filled[first].time, speaker, list(map(Word, filled[first:stop]))


def _takes_tag(file: AnnotationFile, speaker: Speaker, word: Word) -> bool:
    columns, annotation = speaker.columns, word.annotation
    if speaker.cut and word.piece != WHOLE:
        # Words on an aligned tier need times, which only a listener can give.
        words = columns.words if columns else None
        return not (words and words.aligned) and has_place(file, annotation, words)
    if word.piece != WHOLE and speaker.tags and spaced_values(annotation, speaker.tags) is None:
        return False
    return has_place(file, annotation, speaker.tags)
