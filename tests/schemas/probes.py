"""Generates the documents that try each declaration from both sides of every rule that it states."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import permutations
from typing import Iterator

import values
from instances import Instances, Node
from model import ANY_TYPE, Attribute, Part, Particle, Schemas, Type
from xmllint import CARRIER

# Stands for "unbounded". A finite bound in the other set brings its own documents.
MANY = 20


@dataclass(frozen=True)
class Probe:
    """A document, and the parts of the schemas that it aims at."""

    document: str
    aims: tuple[Part, ...]


Aimed = Iterator[tuple[Node, tuple[Part, ...]]]


def generate(schemas: Schemas, only: str | None = None) -> list[Probe]:
    """The probes of every global declaration, or of those named `only`."""
    generator = _Generator(schemas)
    families = [generator.element(name) for name in schemas.elements if only in (None, name)]
    families += [generator.type(named) for name, named in schemas.types.items() if only in (None, name)]
    return [Probe(node.document(), aims) for family in families for node, aims in family]


class _Generator:
    def __init__(self, schemas: Schemas) -> None:
        self.schemas = schemas
        self.instances = Instances(schemas)

    def element(self, name: str) -> Aimed:
        """A global element as the root, and in the place of the head of its substitution group."""
        heads = self.schemas.heads(name)
        type_name = self.schemas.type_of(name)
        for node, aims in self.declaration(name, type_name):
            yield node, (heads[0], *aims)
        member = str(self.instances.smallest(name, type_name))
        for named in self.schemas.types.values():
            for particle in named.content.walk() if named.content else ():
                if particle.kind == "ref" and particle.name in (head.name for head in heads):
                    yield self.placed(particle, member), tuple(heads)

    def type(self, named: Type) -> Aimed:
        """A named type on its own, which reaches those that no element uses too."""
        node = self.carrier(named.name)
        for variant, aims in self.declaration(CARRIER, named.name):
            yield variant.having("xsi:type", named.name), (named, *aims)
        for stray in ("stray", "alien:stray", f"{named.name.split(':')[0]}:stray"):
            yield node.having(stray, "1"), (named,)
            yield node.holding(f"{node.body}<{stray}/>"), (named,)
        for attribute in named.attributes:
            yield from self.attribute(node, attribute)
        for particle in named.content.walk() if named.content else ():
            for markup, aims in self.particle(particle):
                yield self.placed(particle, markup), (particle, *aims)

    def declaration(self, name: str, type_name: str) -> Aimed:
        """What shows that an element has this type and no other."""
        node = self.instances.smallest(name, type_name)
        yield node, ()
        yield self.instances.fullest(name, type_name), ()
        yield node.having("stray", "1"), ()
        yield node.holding("").having("xsi:nil", "true"), ()
        # xsi:type must derive from the declared type, so agreement both ways means the same type.
        for claimed in (type_name, ANY_TYPE, *(step.base for step in self.schemas.lineage(type_name))):
            yield node.having("xsi:type", claimed), ()
        if self.instances.has_text(type_name):
            for text, facets in values.candidates(self.schemas, type_name):
                yield node.saying(text), facets
        else:
            for body in ("", f" {node.body}", f"text{node.body}", "<alien:stray/>"):
                yield node.holding(body), ()

    def attribute(self, node: Node, attribute: Attribute) -> Aimed:
        bare = node.lacking(attribute.name)
        # It aims at nothing if optional: a document without an attribute does not reach it.
        yield bare, (attribute,) if attribute.required else ()
        qualified = f"{attribute.owner.split(':')[0]}:{attribute.name}"
        yield bare.having(qualified, values.valid(self.schemas, attribute.type)), (attribute,)
        if attribute.default is not None:
            yield node.having(attribute.name, attribute.default), (attribute,)
        for text, facets in values.candidates(self.schemas, attribute.type):
            yield node.having(attribute.name, text), (attribute, *facets)

    def particle(self, particle: Particle) -> Iterator[tuple[str, tuple[Part, ...]]]:
        """Markup to stand in the place of a particle."""
        once = self.instances.filled(particle)
        most = MANY if particle.most is None else particle.most
        for count in sorted({0, 1, 2, max(particle.least - 1, 0), particle.least, most, most + 1}):
            yield once * count, ()
        items = [self.instances.filled(item) for item in particle.items]
        if particle.kind == "sequence":
            for at in range(len(items) - 1):
                yield "".join([*items[:at], items[at + 1], items[at], *items[at + 2 :]]), ()
        elif particle.kind == "choice":
            yield from ((first + second, ()) for first, second in permutations(items, 2))
        elif particle.kind == "element":
            node = self.instances.smallest(particle.name, particle.type)
            yield str(replace(node, name=particle.name.split(":")[1])), ()
            for variant, aims in self.declaration(particle.name, particle.type):
                yield str(variant), aims
        else:
            yield from ((str(node), ()) for node in self.instances.globals)
            # Undeclared elements tell strict from lax, and an invalid declared one lax from skip.
            for stray in ("stray", "alien:stray", f"{particle.owner.split(':')[0]}:stray"):
                yield f"<{stray}/>", ()
            # The carrier is the one declared element in no namespace, which ##other excludes.
            yield f"<{CARRIER}/>", ()
            yield once.replace(">", ' stray="1">', 1), ()

    def carrier(self, type_name: str) -> Node:
        return self.instances.smallest(CARRIER, type_name).having("xsi:type", type_name)

    def placed(self, particle: Particle, markup: str) -> Node:
        content = self.schemas.content(particle.owner)
        return self.carrier(particle.owner).holding(self.instances.around(content, particle, markup))
