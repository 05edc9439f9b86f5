"""Chooses the texts to try wherever a simple type applies."""

from __future__ import annotations

import base64
from typing import Iterator

import patterns
from model import CannotRun, Facet, Schemas

VALID = {
    **dict.fromkeys(("xs:string", "xs:normalizedString", "xs:token"), "some text"),
    **dict.fromkeys(("xs:int", "xs:long", "xs:positiveInteger"), "7"),
    **dict.fromkeys(("xs:unsignedByte", "xs:unsignedShort", "xs:unsignedInt", "xs:unsignedLong"), "7"),
    "xs:anyURI": "https://registry.example/",
    "xs:base64Binary": "AQID",
    "xs:boolean": "true",
    "xs:date": "2024-02-29",
    "xs:dateTime": "2024-02-29T12:00:00Z",
    "xs:duration": "P1Y",
    "xs:hexBinary": "0A1B",
    "xs:language": "fr-CA",
}

# Tried everywhere, so that one built-in type in place of another changes a verdict.
TELLTALES = [
    *dict.fromkeys(VALID.values()),
    *("", " ", "-1", "0", "1", "1.5", "%%", "2023-02-29"),
    *(str(2**bits - step) for bits in (8, 16, 31, 32, 63, 64) for step in (1, 0)),
]


def valid(schemas: Schemas, name: str) -> str:
    builtin = schemas.builtin(name)
    if builtin not in VALID:
        raise CannotRun(f"{builtin} is not modelled")
    facets = {facet.kind: facet.value for facet in schemas.facets(name)}
    if "enumeration" in facets:
        return min(facet.value for facet in schemas.facets(name) if facet.kind == "enumeration")
    if "pattern" in facets:
        return patterns.samples(facets["pattern"])[0]
    for kind in ("length", "minLength", "maxLength"):
        if kind in facets:
            return _of_length(builtin, int(facets[kind]))
    return facets.get("minInclusive") or facets.get("maxInclusive") or VALID[builtin]


def candidates(schemas: Schemas, name: str) -> Iterator[tuple[str, tuple[Facet, ...]]]:
    """Each text, with the facets at whose edge it lies."""
    good = valid(schemas, name)
    for text in (good, f" {good} ", f"\t{good}\n", f"{good[:1]}  {good[1:]}", *TELLTALES):
        yield text, ()
    builtin = schemas.builtin(name)
    facets = schemas.facets(name)
    for facet in facets:
        if facet.kind == "enumeration":
            for text in (facet.value, facet.value.swapcase(), facet.value + "0"):
                yield text, (facet,)
        elif facet.kind == "pattern":
            for text in (good, *patterns.samples(facet.value)):
                # Under a pattern, only a text that matches can show where a length bound lies.
                bounds = [f for f in facets if f.kind.lower().endswith("length") and len(text) in _edge(f)]
                yield text, (facet, *bounds)
        elif facet.kind.endswith("Inclusive"):
            yield from ((str(number), (facet,)) for number in _edge(facet))
        else:
            for length in _edge(facet):
                text = _of_length(builtin, length)
                yield text, (facet,)
                # Lengths count characters, and do so after white space is handled.
                for variant in (f" {text}", text.replace("x", "é"), text.replace("x", "\t")):
                    yield variant, ()


def _edge(facet: Facet) -> list[int]:
    """A bound, and the nearest numbers that it excludes."""
    bound = int(facet.value)
    steps = {"min": (0, -1), "max": (0, 1), "len": (0, -1, 1)}[facet.kind[:3]]
    return [bound + step for step in steps]


def _of_length(builtin: str, length: int) -> str:
    if builtin == "xs:base64Binary":
        return base64.b64encode(b"\1" * length).decode()
    return ("01" if builtin == "xs:hexBinary" else "x") * length
