"""Reads a folder of schemas into declarations, refusing any construct that it does not model.

A name is written `rde-1.0:deposit`. The last part of each URN is a legal prefix, so the same
string serves in generated documents, whatever prefixes a schema file chose.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Union
from xml.etree import ElementTree

XS = "http://www.w3.org/2001/XMLSchema"
URN = "urn:ietf:params:xml:ns:"
ANY_TYPE = "xs:anyType"
FACETS = ("enumeration", "pattern", "length", "minLength", "maxLength", "minInclusive", "maxInclusive")

# Anything else could change what a schema accepts without any document probing it.
UNDERSTOOD = {
    "schema": {"targetNamespace", "elementFormDefault"},
    "import": {"namespace", "schemaLocation"},
    "annotation": set(),
    "documentation": set(),
    "element": {"name", "ref", "type", "substitutionGroup", "abstract", "minOccurs", "maxOccurs"},
    "attribute": {"name", "type", "use", "default"},
    "any": {"namespace", "processContents", "minOccurs", "maxOccurs"},
    "anyAttribute": {"namespace", "processContents"},
    "sequence": {"minOccurs", "maxOccurs"},
    "choice": {"minOccurs", "maxOccurs"},
    "group": {"name", "ref"},
    "simpleType": {"name"},
    "complexType": {"name", "mixed"},
    "simpleContent": set(),
    "complexContent": {"mixed"},
    "extension": {"base"},
    "restriction": {"base"},
    **{facet: {"value"} for facet in FACETS},
}


class CannotRun(Exception):
    """The comparison could not be made, which says nothing about the schemas' equivalence."""


@dataclass(frozen=True)
class Facet:
    owner: str
    kind: str
    value: str


@dataclass(frozen=True)
class Attribute:
    owner: str
    name: str
    type: str
    required: bool
    default: str | None


@dataclass(frozen=True, eq=False)
class Particle:
    """A local `element`, a `ref`, an `any`, a `sequence` or a `choice`; `most` is None if unbounded."""

    owner: str
    kind: str
    least: int = 1
    most: int | None = 1
    name: str = ""
    type: str = ANY_TYPE
    items: tuple[Particle, ...] = ()

    def walk(self) -> Iterator[Particle]:
        yield self
        for item in self.items:
            yield from item.walk()


@dataclass(frozen=True)
class Element:
    """A global element; `type` is None where it takes that of its head."""

    name: str
    type: str | None
    head: str | None
    abstract: bool


@dataclass
class Type:
    """What a named type adds to its base."""

    name: str
    simple: bool
    base: str = ANY_TYPE
    content: Particle | None = None
    attributes: list[Attribute] = field(default_factory=list)
    open_attributes: bool = False
    facets: list[Facet] = field(default_factory=list)


Part = Union[Element, Particle, Attribute, Facet, Type]


class Schemas:
    """The global elements and named types of one set of files."""

    def __init__(self, files: dict[str, Path]) -> None:
        self.files = files
        self.elements: dict[str, Element] = {}
        self.types: dict[str, Type] = {}
        for path in files.values():
            file = _File(path)
            for node in file.root:
                if tag(node) == "element":
                    element = file.element(node)
                    self.elements[element.name] = element
                elif tag(node) in ("simpleType", "complexType"):
                    named = file.type(node)
                    self.types[named.name] = named
                elif tag(node) not in ("import", "annotation", "group"):
                    raise CannotRun(f"{path}: a global {tag(node)} is not modelled")

    def lineage(self, name: str) -> list[Type]:
        """The named types that make up a type, base first."""
        if name not in self.types:
            return []
        return [*self.lineage(self.types[name].base), self.types[name]]

    def builtin(self, name: str) -> str:
        lineage = self.lineage(name)
        return lineage[0].base if lineage else name

    def facets(self, name: str) -> list[Facet]:
        return [facet for step in self.lineage(name) for facet in step.facets]

    def attributes(self, name: str) -> list[Attribute]:
        return [attribute for step in self.lineage(name) for attribute in step.attributes]

    def content(self, name: str) -> Particle:
        return Particle(name, "sequence", items=tuple(s.content for s in self.lineage(name) if s.content))

    def heads(self, name: str) -> list[Element]:
        """A global element, then every element that it may stand in for."""
        element = self.elements[name]
        return [element, *(self.heads(element.head) if element.head else [])]

    def type_of(self, name: str) -> str:
        return next((element.type for element in self.heads(name) if element.type), ANY_TYPE)


def files_in(folder: Path) -> dict[str, Path]:
    """The schema of each namespace. A file that only imports others has none and is passed over."""
    files: dict[str, Path] = {}
    for path in sorted(folder.glob("*.xsd")):
        namespace = ElementTree.parse(path).getroot().get("targetNamespace")
        if namespace in files:
            raise CannotRun(f"{folder} has two schemas for {namespace}")
        if namespace:
            files[namespace] = path.resolve()
    if not files:
        raise CannotRun(f"{folder} is missing or holds no schemas")
    return files


def tag(node: ElementTree.Element) -> str:
    return node.tag.removeprefix(f"{{{XS}}}")


class _File:
    """One schema document, with the prefixes that it declares."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.root = ElementTree.parse(path).getroot()
        self.prefixes = dict(pair for _, pair in ElementTree.iterparse(path, ["start-ns"]))
        self.prefix = self.root.attrib["targetNamespace"].removeprefix(URN)
        for node in self.root.iter():
            if tag(node) not in UNDERSTOOD or not UNDERSTOOD[tag(node)].issuperset(node.attrib):
                raise CannotRun(f"{path}: {tag(node)} {node.attrib} is not modelled")
            if tag(node).endswith("Type") and "name" not in node.attrib:
                raise CannotRun(f"{path}: anonymous types are not modelled")
        if self.root.get("elementFormDefault") != "qualified":
            raise CannotRun(f"{path}: unqualified elements are not modelled")
        self.groups = {self.declared(node): node for node in self.root if tag(node) == "group"}

    def element(self, node: ElementTree.Element) -> Element:
        head = self.reference(node, "substitutionGroup")
        abstract = node.get("abstract") in ("true", "1")
        return Element(self.declared(node), self.reference(node, "type"), head, abstract)

    def type(self, node: ElementTree.Element) -> Type:
        named = Type(self.declared(node), simple=tag(node) == "simpleType")
        pending = list(node)
        while pending:
            child = pending.pop(0)
            kind = tag(child)
            if kind in ("simpleContent", "complexContent", "extension", "restriction"):
                named.base = self.reference(child, "base") or named.base
                if kind == "restriction" and not named.simple and named.base != ANY_TYPE:
                    raise CannotRun(f"{self.path}: the restriction in {named.name} is not modelled")
                pending.extend(child)
            elif kind in ("sequence", "choice", "group"):
                content = self.particle(named.name, child)
                named.content = content if content.items else None
            elif kind == "attribute":
                value_type = self.reference(child, "type") or "xs:anySimpleType"
                required = child.get("use") == "required"
                named.attributes.append(
                    Attribute(named.name, child.attrib["name"], value_type, required, child.get("default"))
                )
            elif kind == "anyAttribute":
                named.open_attributes = True
            elif kind in FACETS:
                named.facets.append(Facet(named.name, kind, child.attrib["value"]))
        return named

    def particle(self, owner: str, node: ElementTree.Element) -> Particle:
        reference = self.reference(node, "ref")
        if tag(node) == "group":
            return self.particle(owner, self.groups[reference or ""][-1])
        least = int(node.get("minOccurs", "1"))
        most = None if node.get("maxOccurs") == "unbounded" else int(node.get("maxOccurs", "1"))
        if reference:
            return Particle(owner, "ref", least, most, reference)
        if tag(node) == "element":
            value_type = self.reference(node, "type") or ANY_TYPE
            return Particle(owner, "element", least, most, self.declared(node), value_type)
        items = tuple(self.particle(owner, child) for child in node if tag(child) != "annotation")
        return Particle(owner, tag(node), least, most, items=items)

    def declared(self, node: ElementTree.Element) -> str:
        return f"{self.prefix}:{node.attrib['name']}"

    def reference(self, node: ElementTree.Element, attribute: str) -> str | None:
        if attribute not in node.attrib:
            return None
        prefix, _, local = node.attrib[attribute].rpartition(":")
        namespace = self.prefixes[prefix]
        return f"{'xs' if namespace == XS else namespace.removeprefix(URN)}:{local}"
