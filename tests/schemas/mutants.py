"""Plants single faults in copies of the schemas, to show that the comparison can fail."""

from __future__ import annotations

import random
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator
from xml.dom import minidom
from xml.dom.minidom import Element

from model import URN, CannotRun

SEED = 8909
PER_FAULT = 3


@dataclass(frozen=True)
class Fault:
    """An edit, and the nodes at which it is sure to change the schema's meaning."""

    name: str
    applies: Callable[[Element], bool]
    edit: Callable[[Element], object]
    changes_verdicts: bool = True


@dataclass(frozen=True)
class Mutant:
    fault: Fault
    namespace: str
    owner: str
    text: str


def plant(files: dict[str, Path]) -> Iterator[Mutant]:
    """A few mutants of each fault, the same ones on every run."""
    chance = random.Random(SEED)
    nodes = [(ns, index, node) for ns, path in files.items() for index, node in enumerate(_nodes(path))]
    for fault in FAULTS:
        sites = [(namespace, index) for namespace, index, node in nodes if fault.applies(node)]
        if not sites:
            raise CannotRun(f"no schema has a place for the fault '{fault.name}'")
        for namespace, index in chance.sample(sites, min(PER_FAULT, len(sites))):
            copy = _nodes(files[namespace])
            top = copy[index]
            while top.parentNode is not copy[0]:
                top = _parent(top)
            fault.edit(copy[index])
            owner = f"{namespace.removeprefix(URN)}:{top.getAttribute('name')}"
            yield Mutant(fault, namespace, owner, copy[0].toxml())


def _nodes(path: Path) -> list[Element]:
    # minidom, unlike ElementTree, keeps the prefixes that attribute values refer to.
    return list(minidom.parse(str(path)).getElementsByTagName("*"))


def _parent(node: Element) -> Element:
    assert isinstance(node.parentNode, Element)
    return node.parentNode


def _siblings(node: Element) -> list[Element]:
    return [child for child in _parent(node).childNodes if isinstance(child, Element)]


def _is(kind: str, **attributes: str) -> Callable[[Element], bool]:
    """Matches by kind and by attribute values, of which "" means absent."""
    return lambda node: node.localName == kind and all(node.getAttribute(k) == v for k, v in attributes.items())


def _set(attribute: str, value: str) -> Callable[[Element], None]:
    return lambda node: node.setAttribute(attribute, value)


def _shift(attribute: str, step: int) -> Callable[[Element], None]:
    return lambda node: node.setAttribute(attribute, str(int(node.getAttribute(attribute)) + step))


def _remove(node: Element) -> None:
    _parent(node).removeChild(node)


def _add_twin(attribute: str) -> Callable[[Element], None]:
    def edit(node: Element) -> None:
        twin = node.cloneNode(True)
        assert isinstance(twin, Element)
        twin.setAttribute(attribute, node.getAttribute(attribute) + "Twin")
        _parent(node).insertBefore(twin, node)

    return edit


def _is_status(node: Element) -> bool:
    return node.localName == "enumeration" and node.getAttribute("value").startswith(("client", "pending"))


def _is_later_child(node: Element) -> bool:
    return node.localName == "element" and _parent(node).localName == "sequence" and _siblings(node)[0] is not node


FAULTS = (
    Fault("enumeration value lost", _is_status, _remove),
    Fault("enumeration value added", _is_status, _add_twin("value")),
    Fault("maxLength raised", _is("maxLength"), _shift("value", 1)),
    Fault("minLength lowered", _is("minLength"), _shift("value", -1)),
    Fault("range narrowed", _is("maxInclusive"), _shift("value", -1)),
    Fault(
        "pattern widened",
        lambda node: node.localName == "pattern" and "{1," in node.getAttribute("value"),
        lambda node: node.setAttribute("value", node.getAttribute("value").replace("{1,", "{0,", 1)),
    ),
    Fault("white space kept", _is("restriction", base="xs:token"), _set("base", "xs:normalizedString")),
    Fault("optional element lost", _is("element", minOccurs="0"), _remove),
    Fault("optional element added", _is("element", minOccurs="0", ref=""), _add_twin("name")),
    Fault("element made mandatory", _is("element", minOccurs="0"), _set("minOccurs", "1")),
    Fault("maxOccurs raised", lambda node: node.getAttribute("maxOccurs").isdigit(), _shift("maxOccurs", 1)),
    Fault("repetition bounded", _is("element", maxOccurs="unbounded"), _set("maxOccurs", "50")),
    Fault("order changed", _is_later_child, lambda node: _parent(node).insertBefore(node, _siblings(node)[0])),
    Fault("branch lost", lambda node: node.localName == "element" and _parent(node).localName == "choice", _remove),
    Fault("element retyped", _is("element", type="xs:dateTime"), _set("type", "xs:date")),
    Fault("attribute lost", _is("attribute"), _remove),
    Fault("attribute made optional", _is("attribute", use="required"), _set("use", "optional")),
    Fault("attribute retyped", _is("attribute", type="xs:boolean"), _set("type", "xs:token")),
    Fault("wildcard widened", _is("any", namespace="##other"), _set("namespace", "##any")),
    Fault("wildcard unchecked", _is("any", processContents="lax"), _set("processContents", "skip")),
    Fault("head made concrete", _is("element", abstract="true"), _set("abstract", "false")),
    Fault(
        "substitution lost",
        _is("element", substitutionGroup="rdeCsv:field"),
        lambda node: node.removeAttribute("substitutionGroup"),
    ),
    Fault("default changed", _is("attribute", default="false"), _set("default", "true"), changes_verdicts=False),
)
