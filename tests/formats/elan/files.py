"""ELAN files as ELAN writes them, made from a few lines of text."""

from itertools import count
from xml.etree.ElementTree import Element, SubElement, indent, tostring

ASSOCIATION, SUBDIVISION = "Symbolic_Association", "Symbolic_Subdivision"
TIME_SUBDIVISION, INCLUDED = "Time_Subdivision", "Included_In"


class Eaf:
    def __init__(self):
        self.tiers, self.slots, self.types, self.vocabularies = {}, [], {}, []
        self.spans, self.times = {}, {}
        self._ids = count(1)

    def tier(self, name, parent=None, constraint=ASSOCIATION, vocabulary=None, **attributes):
        constraint = constraint if parent else None
        kind = attributes.pop("kind", None) or f"type{len(self.types)}"
        self.types[kind] = {
            "LINGUISTIC_TYPE_ID": kind,
            "TIME_ALIGNABLE": str(constraint not in (ASSOCIATION, SUBDIVISION)).lower(),
            **({"CONSTRAINTS": constraint} if constraint else {}),
            **({"CONTROLLED_VOCABULARY_REF": vocabulary} if vocabulary else {}),
        }
        attributes |= {"PARENT_REF": parent} if parent else {}
        self.tiers[name] = Element("TIER", LINGUISTIC_TYPE_REF=kind, **attributes, TIER_ID=name)
        return name

    def slot(self, time):
        name = f"ts{len(self.slots) + 1}"
        self.times[name] = time
        value = {} if time is None else {"TIME_VALUE": str(time)}
        self.slots.append(Element("TIME_SLOT", TIME_SLOT_ID=name, **value))
        return name

    def timed(self, tier, value, start, end):
        """Between two times, or two slots."""
        first, last = (one if isinstance(one, str) else self.slot(one) for one in (start, end))
        links = {"TIME_SLOT_REF1": first, "TIME_SLOT_REF2": last}
        name = self._add(tier, "ALIGNABLE_ANNOTATION", value, links)
        self.spans[name] = first, last
        return name

    def under(self, tier, parent, *values, **attributes):
        """The ids of the new annotations. A tier without a parent tier takes the parent's times."""
        constraint = self.types[self.tiers[tier].get("LINGUISTIC_TYPE_REF")].get("CONSTRAINTS")
        if constraint in (ASSOCIATION, SUBDIVISION):
            names = []
            for value in values:
                links = {"ANNOTATION_REF": parent, **attributes}
                links |= {"PREVIOUS_ANNOTATION": names[-1]} if names else {}
                names.append(self._add(tier, "REF_ANNOTATION", value, links))
            return names
        first, last = self.spans[parent]
        if constraint == TIME_SUBDIVISION:
            edges = [first, *(self.slot(None) for _ in values[1:]), last]
        else:
            start, end = self.times[first], self.times[last]
            edges = [start + (end - start) * at // len(values) for at in range(len(values) + 1)]
        return [self.timed(tier, one, *edges[at : at + 2]) for at, one in enumerate(values)]

    def _add(self, tier, element, value, links):
        name = f"a{next(self._ids)}"
        outer = SubElement(self.tiers[tier], "ANNOTATION")
        inner = SubElement(outer, element, ANNOTATION_ID=name, **links)
        SubElement(inner, "ANNOTATION_VALUE").text = value
        return name

    def vocabulary(self, name, entries, multilingual=True):
        """An entry's id is `id_` and its value."""
        self.vocabularies.append(vocabulary := Element("CONTROLLED_VOCABULARY", CV_ID=name))
        for value, description in entries.items():
            if multilingual:
                entry = SubElement(vocabulary, "CV_ENTRY_ML", CVE_ID=f"id_{value}")
                SubElement(entry, "CVE_VALUE", LANG_REF="fra").text = f"{value}-fr"
                own = SubElement(entry, "CVE_VALUE", DESCRIPTION=description, LANG_REF="eng")
            else:
                own = SubElement(vocabulary, "CV_ENTRY", DESCRIPTION=description)
            own.text = value

    def text(self, step="    ", encoding="UTF-8"):
        root = Element("ANNOTATION_DOCUMENT", AUTHOR="", DATE="2020-01-01T00:00:00", VERSION="3.0")
        root.set("{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation", "EAF.xsd")
        header = SubElement(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
        SubElement(header, "MEDIA_DESCRIPTOR", MEDIA_URL="file:///a.wav", MIME_TYPE="audio/x-wav")
        last = sum(map(len, self.tiers.values()))
        SubElement(header, "PROPERTY", NAME="lastUsedAnnotationId").text = str(last)
        SubElement(root, "TIME_ORDER").extend(self.slots)
        root.extend(self.tiers.values())
        root.extend(Element("LINGUISTIC_TYPE", one) for one in self.types.values())
        root.extend(Element("LANGUAGE", LANG_ID=one) for one in ("eng", "fra"))
        for one in sorted({kind.get("CONSTRAINTS", "") for kind in self.types.values()} - {""}):
            SubElement(root, "CONSTRAINT", DESCRIPTION="", STEREOTYPE=one)
        root.extend(self.vocabularies)
        if step:
            indent(root, step)
        return f'<?xml version="1.0" encoding="{encoding}"?>\n{tostring(root, "unicode")}\n'


def conversation(*turns, words=SUBDIVISION, tags=ASSOCIATION):
    """From `A: kai/n nu`, a turn every two seconds, as ref > tx > word > pos for each speaker.

    `None` leaves a tier out, and so does a speaker who has no tags. "free" gives it no parent.
    """
    file = Eaf()
    for at, turn in enumerate(turns):
        who, _, said = turn.partition(": ")
        pairs = [token.partition("/")[::2] for token in said.split()]
        ref, tx, ft, word, pos = (
            f"{role}@{who}" for role in ("ref", "tx", "ft-eng", "word", "pos")
        )
        if ref not in file.tiers:
            file.tier(ref, PARTICIPANT=who)
            file.tier(tx, ref)
            file.tier(ft, tx)
            if words:
                file.tier(word, {SUBDIVISION: tx, "free": None}.get(words, ref), words)
        top = file.timed(ref, f"talk.{at + 1}", 2000 * at, 2000 * at + 1500)
        [text] = file.under(tx, top, " ".join(form for form, _ in pairs))
        file.under(ft, text, f"Turn {at + 1}.")
        if words:
            forms = [form for form, _ in pairs]
            ids = file.under(word, text if words == SUBDIVISION else top, *forms)
            for name, (_, tag) in zip(ids, pairs, strict=True):
                if tag and tags:
                    if pos not in file.tiers:
                        file.tier(pos, None if tags == "free" else word, tags)
                    file.under(pos, name, tag)
    return file


def analysed():
    """word > lemma > pos > morph, as an analyser leaves it. `nu` has three analyses, `po` none."""
    file = conversation("A: kai nu po")
    file.tier("lemma@A", "word@A", SUBDIVISION)
    file.tier("pos@A", "lemma@A", SUBDIVISION)
    file.tier("morph@A", "pos@A", SUBDIVISION)
    for word, lemmas in {"a4": {"ka": ["N"]}, "a5": {"nua": ["V", "A"], "nu": ["Adv"]}}.items():
        for lemma, tags in zip(file.under("lemma@A", word, *lemmas), lemmas.values(), strict=True):
            for name, tag in zip(file.under("pos@A", lemma, *tags), tags, strict=True):
                file.under("morph@A", name, f"{tag}+Sg")
    return file


def glossed(tags=True):
    """ref > tx > word > mb > ge, ps."""
    file = conversation("A: kainu po", "A: ta")
    file.tier("mb@A", "word@A", SUBDIVISION)
    file.tier("ge@A", "mb@A")
    if tags:
        file.tier("ps@A", "mb@A")
    words = {"a4": ["kai dog n", "=nu PL sfx"], "a5": ["po go v"], "a9": ["ta yes i"]}
    for word, morphemes in words.items():
        rows = [one.split() for one in morphemes]
        for name, row in zip(file.under("mb@A", word, *(r[0] for r in rows)), rows, strict=True):
            file.under("ge@A", name, row[1])
            if tags:
                file.under("ps@A", name, row[2])
    return file
