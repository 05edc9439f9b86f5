"""Measures which parts of a set of schemas the documents reached, going by xmllint's own answers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Iterator

from model import Attribute, Element, Facet, Part, Particle, Schemas, Type
from probes import Probe
from xmllint import Verdict


@dataclass(frozen=True)
class Goal:
    """A part that needs an accepted document and, if it can refuse one, a complaint with these words."""

    part: Part
    kind: str
    label: str
    words: str | None


def goals(schemas: Schemas) -> Iterator[Goal]:
    for element in schemas.elements.values():
        yield Goal(element, "element", element.name, _local(element.name) + "'")
    for named in schemas.types.values():
        yield Goal(named, "type", named.name, "")
        for attribute in named.attributes:
            words = None if named.open_attributes else f"{attribute.name}'"
            yield Goal(attribute, "attribute", f"{named.name}/@{attribute.name}", words)
        for facet in named.facets:
            words = f"[facet '{facet.kind}']" if _can_refuse(named, facet) else None
            yield Goal(facet, "facet", f"{named.name} {facet.kind}={facet.value}", words)
        for particle in named.content.walk() if named.content else ():
            if particle.name:
                yield Goal(particle, "element", f"{named.name}/{particle.name}", _local(particle.name))
            elif particle.kind == "any":
                words = None if (particle.least, particle.most) == (0, None) else ""
                yield Goal(particle, "wildcard", named.name, words)


def missed(schemas: Schemas, probes: list[Probe], verdicts: dict[str, Verdict]) -> Iterator[str]:
    seen: dict[object, list[tuple[str, Verdict]]] = {}
    for probe in probes:
        for part in probe.aims:
            seen.setdefault(_key(part), []).append((probe.document, verdicts[probe.document]))
    for goal in goals(schemas):
        results = seen.get(_key(goal.part), [])
        if not any(verdict.accepted and _shows(goal.part, document) for document, verdict in results):
            yield f"no accepted document reaches {goal.kind} {goal.label}"
        words = goal.words
        if words is not None and not any(not v.accepted and words in v.complaint for _, v in results):
            yield f"no refused document reaches {goal.kind} {goal.label}"


def _can_refuse(named: Type, facet: Facet) -> bool:
    if facet.kind == "pattern":
        # An enumeration beside it refuses first.
        return all(other.kind != "enumeration" for other in named.facets)
    return (facet.kind, facet.value) != ("minLength", "0")


def _shows(part: Part, document: str) -> bool:
    """Whether the part is in the document. A global element may be there through a substitute."""
    if isinstance(part, Particle) and part.kind == "element":
        return f"<{part.name}" in document
    if isinstance(part, Attribute):
        return f" {part.name}=" in document
    if isinstance(part, Element) and not part.abstract:
        return f"<{part.name}" in document
    return True


def _key(part: Part) -> object:
    return part.name if isinstance(part, Type) else part


def _local(name: str) -> str:
    return "}" + name.split(":")[1]
