"""The rules of EAF 3.0 that writing could break, checked without hmmdesk's reader."""

import re
from collections import Counter
from itertools import pairwise
from xml.etree import ElementTree

from pympi import Eaf

_CHILDREN = {
    "ANNOTATION_DOCUMENT": "(LICENSE )*HEADER TIME_ORDER (TIER )*(LINGUISTIC_TYPE )*(LOCALE )*"
    "(LANGUAGE )*(CONSTRAINT )*(CONTROLLED_VOCABULARY )*(LEXICON_REF )*(REF_LINK_SET )*"
    "(EXTERNAL_REF )*",
    "TIME_ORDER": "(TIME_SLOT )*",
    "TIER": "(ANNOTATION )*",
    "ANNOTATION": "(ALIGNABLE|REF)_ANNOTATION ",
    "ALIGNABLE_ANNOTATION": "ANNOTATION_VALUE ",
    "REF_ANNOTATION": "ANNOTATION_VALUE ",
    "ANNOTATION_VALUE": "",
}
_KEYS = {
    "ANNOTATION_ID": ["ANNOTATION_REF", "PREVIOUS_ANNOTATION"],
    "TIME_SLOT_ID": ["TIME_SLOT_REF1", "TIME_SLOT_REF2"],
    "TIER_ID": ["PARENT_REF"],
    "LINGUISTIC_TYPE_ID": ["LINGUISTIC_TYPE_REF"],
    "STEREOTYPE": ["CONSTRAINTS"],
    "CV_ID": ["CONTROLLED_VOCABULARY_REF"],
    "CVE_ID": ["CVE_REF"],
}


def _all(root, attribute):
    return [one.get(attribute) for one in root.iter() if attribute in one.attrib]


def assert_valid(data):
    root = ElementTree.fromstring(data)
    for one in root.iter():
        children = "".join(f"{child.tag} " for child in one)
        assert re.fullmatch(_CHILDREN.get(one.tag, ".*"), children), one.tag
    for key, references in _KEYS.items():
        keys = _all(root, key)
        assert len(keys) == len(set(keys)), key
        assert {value for name in references for value in _all(root, name)} <= set(keys), key
    ids = _all(root, "ANNOTATION_ID")
    assert all(re.fullmatch(r"[A-Za-z_][\w.-]*", one) for one in ids)
    for last in root.iterfind("HEADER/PROPERTY[@NAME='lastUsedAnnotationId']"):
        assert all(int(one[1:]) <= int(last.text) for one in ids if re.fullmatch(r"a\d+", one))
    for tier in root.iter("TIER"):
        _assert_stereotype(root, tier)


def _assert_stereotype(root, tier):
    types = {one.get("LINGUISTIC_TYPE_ID"): one for one in root.iter("LINGUISTIC_TYPE")}
    tiers = {one.get("TIER_ID"): one for one in root.iter("TIER")}
    kind, own = types[tier.get("LINGUISTIC_TYPE_REF")], tier.findall("ANNOTATION/*")
    constraint = kind.get("CONSTRAINTS", "")
    symbolic = constraint.startswith("Symbolic")
    assert bool(constraint) == ("PARENT_REF" in tier.attrib)
    assert kind.get("TIME_ALIGNABLE") == str(not symbolic).lower()
    assert all((one.tag == "REF_ANNOTATION") == symbolic for one in own)
    if not symbolic:
        times = {one.get("TIME_SLOT_ID"): one.get("TIME_VALUE") for one in root.iter("TIME_SLOT")}
        spans = [[times[one.get(f"TIME_SLOT_REF{n}")] for n in "12"] for one in own]
        spans = sorted([*map(int, span)] for span in spans if None not in span)
        assert all(one[1] <= after[0] for one, after in pairwise(spans))
        return
    parents = {one.get("ANNOTATION_ID"): one.get("ANNOTATION_REF") for one in own}
    assert set(parents.values()) <= set(_all(tiers[tier.get("PARENT_REF")], "ANNOTATION_ID"))
    # Under each parent there is one chain: one annotation is first, and no two follow the same.
    links = Counter((one.get("ANNOTATION_REF"), one.get("PREVIOUS_ANNOTATION")) for one in own)
    assert set(links.values()) <= {1}
    assert all((parent, None) in links for parent in parents.values())
    for parent, previous in links:
        assert previous is None or constraint == "Symbolic_Subdivision"
        assert previous is None or parents[previous] == parent


def by_pympi(data, folder):
    (folder / "written.eaf").write_bytes(data)
    return Eaf(str(folder / "written.eaf"), suppress_version_warning=True)


def pairs_by_pympi(file, tier):
    """Each value of a referring tier, after its parent's."""
    above = file.tiers[file.get_parameters_for_tier(tier)["PARENT_REF"]]
    values = {name: one[2] for name, one in above[0].items()}
    values |= {name: one[1] for name, one in above[1].items()}
    return [(values[parent], value) for parent, value, *_ in file.tiers[tier][1].values()]
