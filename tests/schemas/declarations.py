"""Compares what extension schemas and the CSV reader depend on, but no verdict shows."""

from __future__ import annotations

from model import Schemas


def differences(ours: Schemas, published: Schemas) -> list[str]:
    mine, theirs = _facts(ours), _facts(published)
    return [
        *(f"only ours: {fact}" for fact in sorted(mine - theirs)),
        *(f"only published: {fact}" for fact in sorted(theirs - mine)),
    ]


def _facts(schemas: Schemas) -> set[str]:
    facts = {f"namespace {namespace} in {path.name}" for namespace, path in schemas.files.items()}
    for name, element in schemas.elements.items():
        facts.add(f"element {name} type={schemas.type_of(name)} head={element.head} abstract={element.abstract}")
    for name, named in schemas.types.items():
        facts.add(f"{'simple' if named.simple else 'complex'} type {name} base={named.base}")
        facts.update(f"attribute {name}/@{a.name} type={a.type} default={a.default!r}" for a in named.attributes)
    return facts
