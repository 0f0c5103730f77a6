"""The actions that mend how a text is divided and spelt. Words keep their ids where they can."""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, pairwise

from hmmdesk.errors import HmmdeskError
from hmmdesk.project.actions import put_marks
from hmmdesk.project.alignment import align
from hmmdesk.project.changes import SwapMarks
from hmmdesk.project.history import Action, How
from hmmdesk.project.marks import JOINER, Mark
from hmmdesk.project.sentences import Sentence, SwapSentences, Word, sentence_at
from hmmdesk.project.state import ProjectState, TagState
from hmmdesk.project.tagset import NO_TAG
from hmmdesk.translation import tr

Wording = Sequence[Sequence[tuple[str, bool]]]
"""Sentences of words, each with whether a space follows it."""

Replacement = tuple[range, Sequence[Sequence[Word]]]
"""Neighbouring sentences of the corpus, and the words of those that take their place."""


def respell(state: ProjectState, word: int, form: str) -> Action | None:
    old, form = _word(state, word), _checked_form(form)
    if form == old.form:
        return None
    new = [old._replace(form=form)]
    label = tr("Respell “{old}” as “{new}”", old=old.form, new=form)
    return _replace_words(state, label, word, 1, new)


def split_word(state: ProjectState, word: int, typed: str) -> Action:
    """Split at the spaces of `typed`. The longest part keeps the tag, to be checked again."""
    old, parts = _word(state, word), [_checked_form(part) for part in typed.split()]
    if len(parts) < 2:
        raise HmmdeskError(tr("Type a space at each place where the word should be split."))
    spaces = [*_spaces_between(old.form, parts), old.space]
    ids = count(state.corpus.next_word)
    new = _divided([old], list(zip(parts, spaces, strict=True)), ids)
    host = max(range(len(parts)), key=lambda at: len(parts[at]))
    tag_state = min(old.state, TagState.UNCHECKED.value)
    new[host] = new[host]._replace(tag=old.tag, state=tag_state)
    label = tr("Split “{word}” into “{parts}”", word=old.form, parts=" ".join(parts))
    return _replace_words(state, label, word, 1, new)


def merged_form(state: ProjectState, word: int) -> str:
    """A word and the next, as the running text has them."""
    corpus = state.corpus
    if word == corpus.words_of(corpus.sentence_of(word))[-1]:
        raise HmmdeskError(tr("This is the sentence’s last word. Join the sentences first."))
    return (" " * bool(corpus.spaces[word])).join(corpus.spell(range(word, word + 2)))


def merge_words(state: ProjectState, word: int, form: str) -> Action:
    """Make one word of this and the next. It keeps a tag only if the two have no other."""
    merged_form(state, word)
    old, form = [_word(state, word), _word(state, word + 1)], _checked_form(form)
    (new,) = _divided(old, [(form, old[1].space)], iter(()))
    if len(tags := {one.tag for one in old} - {NO_TAG}) == 1:
        tag_state = max(TagState.UNCHECKED.value, min(one.state for one in old))
        new = new._replace(tag=tags.pop(), state=tag_state)
    return _replace_words(state, tr("Merge into “{word}”", word=form), word, 2, [new])


def split_sentence(state: ProjectState, word: int) -> Action:
    """Begin a new sentence with this word."""
    sentence = state.corpus.sentence_of(word)
    words, at = sentence_at(state, sentence).words, word - state.corpus.words_of(sentence).start
    if not at:
        raise HmmdeskError(
            tr("This word begins a sentence already. Go to the new one’s first word.")
        )
    replacement = range(sentence, sentence + 1), [words[:at], words[at:]]
    label = tr("Begin a sentence at “{word}”", word=words[at].form)
    return _by_hand(state, label, replacement, words[at], Mark.EDITED_BREAK)


def join_sentences(state: ProjectState, sentence: int) -> Action:
    """Make one sentence of this and the next."""
    if sentence == state.corpus.document_of(sentence).sentences[-1]:
        raise HmmdeskError(tr("This is the document’s last sentence."))
    first, second = sentence_at(state, sentence), sentence_at(state, sentence + 1)
    label = tr("Join sentences {one} and {next}", one=first.place + 1, next=second.place + 1)
    replacement = range(sentence, sentence + 2), [first.words + second.words]
    return _by_hand(state, label, replacement, second.words[0], Mark.EDITED_BREAK)


def reworded(
    state: ProjectState, sentences: range, wording: Wording, ids: Iterator[int]
) -> Replacement:
    """Other words for some sentences. Those that are unchanged or respelt keep their tags."""
    old = [word for sentence in sentences for word in sentence_at(state, sentence).words]
    wanted = list(chain.from_iterable(wording))
    groups = align([word.form for word in old], [form for form, _ in wanted])
    new: list[Word] = []
    spans = zip(pairwise(groups.ours.tolist()), pairwise(groups.theirs.tolist()), strict=True)
    for (start, stop), (first, end) in spans:
        if stop - start == end - first == 1:
            new.append(old[start]._replace(form=wanted[first][0], space=wanted[first][1]))
        elif start < stop:
            new += _divided(old[start:stop], wanted[first:end], ids)
        else:
            # Every word must come from somewhere in the source, so it shares a neighbour's place.
            place = old[start - 1].last if start else old[0].first
            stand_in = Word("", next(ids), False, place, place, NO_TAG, TagState.NONE.value)
            new += _divided([stand_in], wanted[first:end], ids)
    # And every word of the source must have gone somewhere.
    new[0] = new[0]._replace(first=old[0].first)
    reach = [*(word.first - 1 for word in new[1:]), old[-1].last]
    words = (word._replace(last=max(word.last, end)) for word, end in zip(new, reach, strict=True))
    return sentences, [[next(words) for _ in sentence] for sentence in wording]


def swap_sentences(
    state: ProjectState, replacements: Sequence[Replacement]
) -> tuple[SwapSentences, list[SwapMarks]]:
    """The changes for replacements in one document, given in order.

    The flags and notes of words that go are moved to the word that takes their place.
    """
    corpus = state.corpus
    entry = corpus.document_of(replacements[0][0].start)
    fresh = count(corpus.next_sentence)
    before: list[Sentence] = []
    after: list[Sentence] = []
    heirs: dict[int, int] = {}
    for sentences, new in replacements:
        old = [sentence_at(state, sentence) for sentence in sentences]
        places = count(old[0].place + len(after) - len(before))
        ids = chain((sentence.id for sentence in old), fresh)
        before += old
        after += (Sentence(next(places), next(ids), tuple(words)) for words in new)
        heirs |= _heirs([word for one in old for word in one.words], list(chain(*new)))
    moves = (_inherited(state, kind, heirs) for kind in (Mark.FLAG, Mark.NOTE))
    swap = SwapSentences(entry.id, tuple(before), tuple(after))
    return swap, [move for move in moves if move.before or move.after]


def _word(state: ProjectState, word: int) -> Word:
    sentence = state.corpus.sentence_of(word)
    return sentence_at(state, sentence).words[word - state.corpus.words_of(sentence).start]


def _checked_form(typed: str) -> str:
    form = typed.strip()
    if not form:
        raise HmmdeskError(
            tr("A word cannot be empty. To be rid of it, merge it with its neighbour.")
        )
    if any(c < " " or c in "\x85\u2028\u2029" or "\ud800" <= c <= "\udfff" for c in form):
        raise HmmdeskError(tr("A word cannot hold a tab, a line break or a control code."))
    return form


def _spaces_between(form: str, parts: Sequence[str]) -> Iterator[bool]:
    """A space stays where the word had one."""
    rest = form
    for part in parts[:-1]:
        rest = rest.removeprefix(part) if rest.startswith(part) else ""
        yield rest[:1].isspace()
        rest = rest.lstrip()


def _divided(
    old: Sequence[Word], wanted: Sequence[tuple[str, bool]], ids: Iterator[int]
) -> list[Word]:
    """Untagged words in the place of others. The first takes over the first's id."""
    numbers = chain([old[0].id], ids)
    return [
        Word(form, next(numbers), space, old[0].first, old[-1].last, NO_TAG, TagState.NONE.value)
        for form, space in wanted
    ]


def _replace_words(
    state: ProjectState, label: str, word: int, number: int, new: Sequence[Word]
) -> Action:
    sentence = state.corpus.sentence_of(word)
    words, at = sentence_at(state, sentence).words, word - state.corpus.words_of(sentence).start
    replacement = range(sentence, sentence + 1), [[*words[:at], *new, *words[at + number :]]]
    return _by_hand(state, label, replacement, new[0], Mark.EDITED)


def _by_hand(
    state: ProjectState, label: str, replacement: Replacement, at: Word, kind: Mark
) -> Action:
    edited = put_marks(state, kind, {at.id: secrets.token_hex(4)})
    swap, moves = swap_sentences(state, [replacement])
    return Action(label, How.TEXT, (swap, *moves, edited), at.id)


def _heirs(old: Iterable[Word], new: Sequence[Word]) -> dict[int, int]:
    """For each word that goes, the nearest before it that stays."""
    staying, heir = {word.id for word in new}, new[0].id
    heirs = {}
    for word in old:
        if word.id in staying:
            heir = word.id
        else:
            heirs[word.id] = heir
    return heirs


def _inherited(state: ProjectState, kind: Mark, heirs: dict[int, int]) -> SwapMarks:
    had = state.marks.of(kind)
    texts: dict[int, str | None] = {}
    for gone in sorted(heirs.keys() & had.keys()):
        heir = heirs[gone]
        texts[heir] = JOINER.join(filter(None, (texts.get(heir, had.get(heir)), had[gone])))
        texts[gone] = None
    return put_marks(state, kind, texts)
