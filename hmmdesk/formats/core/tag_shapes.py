"""What tags tend to look like: evidence for telling tagged text from prose, and tags from words."""

import re
from collections import Counter
from collections.abc import Iterable

import regex

UNIVERSAL = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)

_FAMILIAR = frozenset(tag.lower() for tag in UNIVERSAL) | frozenset(
    "cc cd dt ex fw jj jjr jjs md nn nns nnp nnps np nps pdt pos pp prp rb rbr rbs rp uh vb "
    "vbd vbg vbn vbp vbz vv vvd vvg vvn vvz wdt wp wrb sent n v aj av art con conj cnj cop "
    "dem delm interj ne nom prep pre pro prn prt ptcl post postp psp pu pun punc pct vm vaux "
    "vi vt ver nr ns nt nz vn subst adjective adverb article conjunction determiner "
    "interjection numeral particle postposition preposition pronoun punctuation auxiliary".split()
)
_LETTERS = re.compile(r"[A-Za-z]+")
_CODE = re.compile(r"[-$*(]?[A-Z][!-~]{0,39}")
SEPARATORS = "/_|#\\"
"""What may stand between a word and its tag in running text."""


def is_familiar(tag: str) -> bool:
    """Whether it starts like a tag of a widely used tagset, as `NN1`, `n-tl` and `V.Past` do."""
    letters = _LETTERS.match(tag)
    return letters is not None and letters[0].lower() in _FAMILIAR and tag.isascii()


def is_code(tag: str) -> bool:
    """Whether it is written as tags mostly are and words seldom: `NOMpro`, `Ncms3`, `A`."""
    if not _CODE.fullmatch(tag) or tag[-1] in ":,;!?":
        return False
    return not (tag[1:].rstrip(".").replace("'", "").isalpha() and tag[1:].islower())


def tag_likeness(values: Iterable[str]) -> float:
    """From 0 to 1: the share of the values that look like tags. Punctuation does not count."""
    score = total = 0.0
    for value, count in Counter(values).items():
        if any(map(str.isalnum, value)):
            total += count
            score += count * (1 if is_familiar(value) else 0.8 if is_code(value) else 0)
    return score / total if total else 0


def likeliest_separator(tokens: list[str]) -> tuple[str, list[str]]:
    """The separator, and what follows it in the tokens that have it."""
    tails = {
        mark: [token.rpartition(mark)[2] for token in tokens if mark in token[1:]]
        for mark in SEPARATORS
    }
    best = max(SEPARATORS, key=lambda mark: len(tails[mark]) * (1 + tag_likeness(tails[mark]) / 4))
    if best == "_":
        # Where every token has two of the marks, the underscore is the one inside the tags.
        best = next((m for m in "/\\" if len(tails[m]) >= 0.9 * len(tails["_"]) > 0), best)
    return best, tails[best]


def mentions_tags(text: str) -> bool:
    """Whether tags abound in a text whose layout is none that is read."""
    words = regex.findall(r"[\p{L}\p{M}]+", text)
    tags = sum(word.isupper() and len(word) > 1 and is_familiar(word) for word in words)
    return tags > max(2, len(words) / 6)
