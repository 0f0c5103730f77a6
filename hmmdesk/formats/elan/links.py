"""Tying each tier and annotation to its parent, by reference or by time."""

import math
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Collection

from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.elan.tiers import ANALYSIS, Annotation, AnnotationFile, Content, Tier
from hmmdesk.translation import tr

_DEEPEST = 50
_TIME = re.compile(r"[0-9]{1,15}(\.[0-9]+)?")
_DEPENDENT = (*ANALYSIS, Content.TRANSLATION, Content.COMMENT)


def link(file: AnnotationFile) -> None:
    """What cannot be tied to a parent is left out, and added to the file's faults."""
    owners: dict[str, Tier] = {}
    named: dict[str, Tier] = {}
    file.ambiguous.add("")
    for tier in file.tiers:
        if not tier.name or named.setdefault(tier.name, tier) is not tier:
            fault = tr(
                "the tier '{tier}' has no id of its own, so it was left out.", tier=tier.name
            )
            file.faults.append((tier.element.start, fault))
        for one in tier.annotations:
            if one.id in owners or not one.id:
                file.ambiguous.add(one.id)
                _report(file, one, tr("it has no id of its own, so nothing can refer to it."))
            owners[one.id] = tier
    file.tiers = list(named.values())
    _link_tiers(file, owners)
    times = {
        name: float(slot.get("TIME_VALUE"))
        for name, slot in file.slots.items()
        if _TIME.fullmatch(slot.get("TIME_VALUE"))
    }
    left_out: set[str] = set()
    for tier in file.tiers:
        given = tier.annotations
        _set_times(file, [one for one in given if one.slots], times)
        if tier.parent:
            _find_parents(file, tier, tier.parent, left_out)
        else:
            tier.annotations = sorted((one for one in given if one.slots), key=_time)
            for one in given:
                if not one.slots:
                    _report(file, one, tr("its tier has no parent, so it was left out."))
        if len(tier.annotations) < len(given):
            left_out.update(one.id for one in set(given).difference(tier.annotations))


def _time(annotation: Annotation) -> float:
    return annotation.time


def _report(file: AnnotationFile, annotation: Annotation, fault: str) -> None:
    message = tr(
        "the annotation '{id}' of the tier '{tier}': {fault}",
        id=annotation.id,
        tier=annotation.tier.name,
        fault=fault,
    )
    file.faults.append((annotation.start, message))


def _link_tiers(file: AnnotationFile, owners: dict[str, Tier]) -> None:
    by_id = {tier.id: tier for tier in file.tiers}
    for tier in file.tiers:
        name = tier.element.get("PARENT_REF")
        declared = parent = by_id.get(name) if name else None
        # Scripts that rename or copy a tier often forget its children, whose references still hold.
        refs = (one.ref for one in tier.annotations if one.ref not in file.ambiguous)
        referred = Counter(map(owners.get, refs))
        if declared is None or declared not in referred:
            parent = next((one for one, _ in referred.most_common() if one in file.tiers), declared)
        if parent and tier not in (line := [parent, *parent.ancestors]):
            below = max((len(one.ancestors) for one in tier.descendants()), default=0)
            if len(line) + below < _DEEPEST:
                tier.put_under(parent)
        if tier.parent is not declared or (name and declared is None):
            message = tr(
                "the tier '{tier}' names '{parent}' as its parent, which is missing or wrong.",
                tier=tier.name,
                parent=name,
            )
            file.faults.append((tier.element.start, message))
    file.tiers.sort(key=lambda tier: len(tier.ancestors))


def _set_times(file: AnnotationFile, aligned: list[Annotation], times: dict[str, float]) -> None:
    """The inner slots of a subdivision often have no time. They are spread evenly, as in ELAN."""
    following = dict(one.slots for one in aligned if one.slots)
    for first in [slot for slot in following if slot in times]:
        inner, slot = [], following[first]
        while slot not in times and slot in following:
            inner.append(slot)
            slot = following.pop(slot)
        step = (times.get(slot, times[first]) - times[first]) / (len(inner) + 1)
        times.update((one, times[first] + at * step) for at, one in enumerate(inner, 1))
    time = 0.0
    for one in aligned:
        first, last = one.slots or ("", "")
        if first in file.slots and last in file.slots:
            one.time = times.setdefault(first, time)
            time = one.end_time = times.setdefault(last, one.time + 1)
        else:
            one.time, one.end_time = times.get(first, time), math.nan
            _report(
                file, one, tr("its time slot is missing, so no other tier is tied to its times.")
            )


def _find_parents(file: AnnotationFile, tier: Tier, above: Tier, left_out: set[str]) -> None:
    by_id: dict[str, Annotation | None] = {"": None}
    for one in above.annotations:
        by_id[one.id] = None if one.id in by_id else one
    timed = sorted(above.annotations, key=_time) if any(a.slots for a in tier.annotations) else []
    starts, by_slots = [one.time for one in timed], {one.slots: one for one in timed}
    for one in tier.annotations:
        if one.slots:
            one.parent = by_slots.get(one.slots) or _around(one, timed, starts)
            if one.parent is None and not math.isnan(one.end_time):
                tier.strays.append(one)
                _report(file, one, tr("no parent spans its times, so it was left out."))
        elif parent := by_id.get(one.ref):
            one.parent, one.time, one.end_time = parent, parent.time, parent.end_time
        elif one.ref not in left_out:
            fault = tr(
                "it refers to '{id}', which is not one annotation of its parent tier, so it was "
                "left out.",
                id=one.ref,
            )
            _report(file, one, fault)
    _gather(file, tier, above)


def _around(one: Annotation, above: list[Annotation], starts: list[float]) -> Annotation | None:
    middle = (one.time + one.end_time) / 2
    at = bisect_right(starts, middle) - 1
    return above[at] if at >= 0 and middle <= above[at].end_time else None


def _gather(file: AnnotationFile, tier: Tier, above: Tier) -> None:
    tier.under = {}
    for one in tier.annotations:
        if one.parent:
            tier.under.setdefault(one.parent, []).append(one)
    for siblings in tier.under.values():
        if len(siblings) > 1 or siblings[0].previous:
            siblings[:] = sorted(siblings, key=_time) if tier.aligned else _chained(file, siblings)
    tier.annotations = [one for parent in above.annotations for one in tier.under.get(parent, ())]


def _chained(file: AnnotationFile, siblings: list[Annotation]) -> list[Annotation]:
    following = {one.previous: one for one in siblings if one.previous}
    chain: list[Annotation] = []
    for first in siblings:
        one = None if first.previous else first
        while one:
            chain.append(one)
            one = following.pop(one.id, None)
    if len(chain) == len(siblings):
        return chain
    reached = set(chain)
    fault = tr("the chain of annotations before it is broken, so the file's order was taken.")
    _report(file, next(one for one in siblings if one not in reached), fault)
    return siblings


def link_by_time(file: AnnotationFile, words: Collection[Tier], tags: Collection[Tier]) -> None:
    """Give parents to the tiers that the file leaves side by side, such as an aligner's.

    `words` and `tags` are the tiers that were asked for as such.
    """
    aligned = [tier for tier in file.tiers if tier.aligned]
    dependent = [t for t in aligned if t not in words and (t in tags or t.content in _DEPENDENT)]
    hosts = [tier for tier in aligned if tier not in dependent and tier.values]
    spans = Memo[Tier, dict[tuple[float, float], Annotation]](
        lambda tier: {(a.time, a.end_time): a for a in tier.annotations if a not in tier.crowded}
    )
    for tier in dependent:
        fits = {
            host: (
                len(spans[host].keys() & spans[tier].keys()),
                host.speaker == tier.speaker,
                host in words or host.content is Content.WORDS,
            )
            for host in _neighbours(tier, hosts)
        }
        host = max(fits, key=fits.__getitem__, default=None)
        if host is None or 2 * fits[host][0] < len(tier.annotations):
            continue
        if tier.annotations or all(map(file.is_timed, host.annotations)):
            _adopt(file, tier, host, spans[host])
    for tier in hosts:
        if tier.parent is None and tier.content is Content.WORDS and tier.single_words:
            _put_in_utterances(file, tier, [t for t in _neighbours(tier, hosts) if not t.parent])


def _neighbours(tier: Tier, hosts: list[Tier]) -> list[Tier]:
    return [
        host
        for host in hosts
        if tier.parent in (None, host.parent)
        and tier not in (host, *host.ancestors)
        and (host.speaker == tier.speaker or not (host.speaker and tier.speaker))
    ]


def _adopt(
    file: AnnotationFile, tier: Tier, host: Tier, spans: dict[tuple[float, float], Annotation]
) -> None:
    tier.put_under(host)
    for one in tier.annotations:
        one.parent = spans.get((one.time, one.end_time))
        if one.parent is None and not math.isnan(one.end_time):
            tier.strays.append(one)
            fault = tr("nothing on '{tier}' has its times, so it was left out.", tier=host.name)
            _report(file, one, fault)
    _gather(file, tier, host)


def _put_in_utterances(file: AnnotationFile, words: Tier, others: list[Tier]) -> None:
    for tier in others:
        if not tier.single_words:
            starts = [one.time for one in tier.annotations]
            parents = [_around(one, tier.annotations, starts) for one in words.annotations]
            if all(parents):
                words.put_under(tier)
                for one, parent in zip(words.annotations, parents, strict=True):
                    one.parent = parent
                _gather(file, words, tier)
                return
