"""What tags tend to look like: evidence for telling tagged text from prose, and tags from words."""

import re
from collections import Counter
from collections.abc import Iterable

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
