"""Builds the smallest valid instance of any declaration, and instances with one part replaced."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from xml.sax.saxutils import escape, quoteattr

import values
from model import ANY_TYPE, URN, XS, Particle, Schemas

PREFIXES = {"xs": XS, "xsi": f"{XS}-instance", "alien": "urn:example:alien"}
USED_PREFIX = re.compile(r'[< "](xsi?|alien|[A-Za-z]+-\d\.\d):')


@dataclass(frozen=True)
class Node:
    """An element of a document; `body` is markup."""

    name: str
    attributes: dict[str, str] = field(default_factory=dict)
    body: str = ""

    def __str__(self) -> str:
        attributes = "".join(f" {name}={quoteattr(text)}" for name, text in sorted(self.attributes.items()))
        return f"<{self.name}{attributes}>{self.body}</{self.name}>"

    def having(self, name: str, text: str) -> Node:
        return replace(self, attributes={**self.attributes, name: text})

    def lacking(self, name: str) -> Node:
        return replace(self, attributes={key: text for key, text in self.attributes.items() if key != name})

    def holding(self, body: str) -> Node:
        return replace(self, body=body)

    def saying(self, text: str) -> Node:
        return self.holding(escape(text))

    def document(self) -> str:
        markup = str(self)
        used = sorted(set(USED_PREFIX.findall(markup)))
        declarations = "".join(f' xmlns:{prefix}="{PREFIXES.get(prefix, URN + prefix)}"' for prefix in used)
        return f"<{self.name}{declarations}{markup[len(self.name) + 1 :]}"


class Instances:
    """Instances of one set of schemas."""

    def __init__(self, schemas: Schemas) -> None:
        self.schemas = schemas
        self._smallest: dict[tuple[str, str], Node] = {}

    def smallest(self, name: str, type_name: str) -> Node:
        if (name, type_name) not in self._smallest:
            required = (a for a in self.schemas.attributes(type_name) if a.required)
            node = Node(name, {a.name: values.valid(self.schemas, a.type) for a in required})
            if self.has_text(type_name):
                node = node.saying(values.valid(self.schemas, type_name))
            else:
                node = node.holding(self.once(self.schemas.content(type_name)))
            self._smallest[name, type_name] = node
        return self._smallest[name, type_name]

    def fullest(self, name: str, type_name: str) -> Node:
        """An instance with every attribute, and every child that can stand beside the others."""
        node = self.smallest(name, type_name)
        for attribute in self.schemas.attributes(type_name):
            node = node.having(attribute.name, values.valid(self.schemas, attribute.type))
        if self.has_text(type_name):
            return node
        return node.holding(self.filled(self.schemas.content(type_name)))

    def has_text(self, type_name: str) -> bool:
        return self.schemas.builtin(type_name) != ANY_TYPE

    @cached_property
    def globals(self) -> list[Node]:
        return [self.smallest(name, self.schemas.type_of(name)) for name in sorted(self.schemas.elements)]

    def once(self, particle: Particle) -> str:
        """The smallest single occurrence of a particle."""
        if particle.kind == "element":
            return str(self.smallest(particle.name, particle.type))
        if particle.kind == "sequence":
            return "".join(self.once(item) * item.least for item in particle.items)
        if particle.kind == "choice":
            # By name, so that both sets yield the same text however they order the branches.
            return self.once(min(particle.items, key=lambda item: item.name))
        name = next(name for name in sorted(self.schemas.elements) if self._fits(particle, name))
        return str(self.smallest(name, self.schemas.type_of(name)))

    def filled(self, particle: Particle) -> str:
        if particle.kind == "sequence":
            return "".join(self.filled(item) * max(item.least, 1) for item in particle.items)
        return self.once(particle)

    def around(self, particle: Particle, target: Particle, markup: str) -> str:
        """The smallest content in which `markup` stands for all occurrences of `target`."""
        if particle is target:
            return markup
        return "".join(
            self.around(item, target, markup) if target in item.walk() else self.once(item) * item.least
            for item in particle.items
            if particle.kind == "sequence" or target in item.walk()
        )

    def _fits(self, particle: Particle, name: str) -> bool:
        if self.schemas.elements[name].abstract:
            return False
        if particle.kind == "ref":
            return any(head.name == particle.name for head in self.schemas.heads(name))
        # A type without a wildcard of its own, so that the instance is finite.
        finite = all(item.kind != "any" for item in self.schemas.content(self.schemas.type_of(name)).walk())
        return finite and name.split(":")[0] != particle.owner.split(":")[0]
