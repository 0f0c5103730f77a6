"""ELAN's annotation files."""

from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.elan import locators, patch, read, values
from hmmdesk.translation import tr


def _sample(words: list[str], tags: list[str]) -> bytes:
    slots = "".join(
        f"<TIME_SLOT TIME_SLOT_ID='t{n}' TIME_VALUE='{n}00'/>" for n in range(len(words) + 1)
    )
    aligned = "".join(
        f"<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID='w{n}' TIME_SLOT_REF1='t{n}' "
        f"TIME_SLOT_REF2='t{n + 1}'><ANNOTATION_VALUE>{word}</ANNOTATION_VALUE>"
        "</ALIGNABLE_ANNOTATION></ANNOTATION>"
        for n, word in enumerate(words)
    )
    referring = "".join(
        f"<ANNOTATION><REF_ANNOTATION ANNOTATION_ID='p{n}' ANNOTATION_REF='w{n}'>"
        f"<ANNOTATION_VALUE>{tag}</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION>"
        for n, tag in enumerate(tags)
    )
    return (
        f"<ANNOTATION_DOCUMENT><TIME_ORDER>{slots}</TIME_ORDER>"
        f"<TIER TIER_ID='word'>{aligned}</TIER>"
        f"<TIER TIER_ID='pos' PARENT_REF='word'>{referring}</TIER></ANNOTATION_DOCUMENT>"
    ).encode()


FORMAT = Format(
    "elan",
    tr("ELAN"),
    (".eaf",),
    read.read,
    sniff=read.sniff,
    values=values.ElanValues,
    patch=patch.patch,
    losses=LossRules(
        only_in_source=lambda *_: tr("times, speakers and other tiers"),
        in_place=patch.warnings,
        escapes_letters=True,
    ),
    untaggable=locators.untaggable,
    sample=_sample,
)
