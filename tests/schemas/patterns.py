"""Derives strings from an XML Schema pattern: matches, and near misses of each of its parts."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Iterator

from model import CannotRun

# One of each class that patterns tell apart. XML Schema's \w takes symbols but not "_".
STRANGERS = "019aAzé٣_-.+$:/ "
MANY = 20
TOKEN = re.compile(r"(\[[^\]]+\]|\\.|.)(\{\d+(?:,\d+)?\}|[?*+])?")
SHORTHANDS: dict[str, tuple[int, int]] = {"": (1, 1), "?": (0, 1), "*": (0, MANY), "+": (1, MANY)}


@dataclass(frozen=True)
class Piece:
    """A character, or a group of branches, with its quantifier."""

    atom: str | list[list[Piece]]
    least: int
    most: int

    def unit(self, longest: bool) -> str:
        if isinstance(self.atom, str):
            return self.atom
        return "".join(piece.text(longest) for piece in self.atom[0])

    def text(self, longest: bool) -> str:
        return self.unit(longest) * (self.most if longest else max(self.least, 1))


def samples(pattern: str) -> list[str]:
    """The first sample matches; each other one changes one piece of a short or of a long match."""
    branches, _ = _parse(TOKEN.findall(pattern))
    whole = Piece(branches, 1, 1)
    return list(dict.fromkeys([whole.text(False), *_variants(whole, False), *_variants(whole, True)]))


def _variants(piece: Piece, longest: bool) -> Iterator[str]:
    for count in (piece.least - 1, piece.least, piece.least + 1, piece.most - 1, piece.most, piece.most + 1):
        yield piece.unit(longest) * count
    if isinstance(piece.atom, str):
        if not longest:
            yield from (stranger + piece.text(False)[1:] for stranger in STRANGERS)
        return
    for branch in piece.atom:
        texts = [item.text(longest) for item in branch]
        for index, item in enumerate(branch):
            for variant in _variants(item, longest):
                yield "".join([*texts[:index], variant, *texts[index + 1 :]])


def _parse(tokens: list[tuple[str, str]]) -> tuple[list[list[Piece]], str]:
    """Consumes tokens up to the end of a group, and returns its branches and its quantifier."""
    branches: list[list[Piece]] = [[]]
    while tokens:
        atom, quantifier = tokens.pop(0)
        if atom == ")":
            return branches, quantifier
        if atom == "|":
            branches.append([])
        elif atom == "(":
            group, quantifier = _parse(tokens)
            branches[-1].append(Piece(group, *_bounds(quantifier)))
        else:
            branches[-1].append(Piece(_member(atom), *_bounds(quantifier)))
    return branches, ""


def _bounds(quantifier: str) -> tuple[int, int]:
    if quantifier in SHORTHANDS:
        return SHORTHANDS[quantifier]
    numbers = quantifier[1:-1].split(",")
    return int(numbers[0]), int(numbers[-1])


def _member(atom: str) -> str:
    if atom in (r"\w", r"\d"):
        return "1"
    if re.fullmatch(r"\[\w.*\]|\\\W", atom):
        return atom[1]
    if len(atom) == 1 and atom not in "{}":
        return atom
    raise CannotRun(f"{atom} in a pattern is not modelled")
