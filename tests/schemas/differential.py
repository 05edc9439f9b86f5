"""Checks that the bundled schemas accept the same documents as the published ones.

Usage: python3 tests/schemas/differential.py PUBLISHED_DIR
Exits with 0 if every check passed, 1 if one failed, and 2 if the checks could not be made.
"""

from __future__ import annotations

import sys

sys.dont_write_bytecode = True

import tempfile
from collections import Counter
from pathlib import Path
from typing import Iterable, Iterator

import declarations
import mutants
import probes
import reach
from instances import Instances
from model import CannotRun, Schemas, files_in
from xmllint import Verdict, Xmllint

OURS = Path(__file__).resolve().parents[2] / "schemas"
SHOWN = 10

# What was checked, and the problems found.
Check = tuple[str, list[str]]


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print(__doc__, file=sys.stderr)
        return 2
    passed = failed = 0
    try:
        with tempfile.TemporaryDirectory() as scratch:
            for title, problems in checks(Path(arguments[0]), Path(scratch)):
                print(f"{'FAIL' if problems else 'ok  '} {title}", flush=True)
                for problem in problems[:SHOWN]:
                    print(f"       {problem}")
                if len(problems) > SHOWN:
                    print(f"       and {len(problems) - SHOWN} more")
                passed += not problems
                failed += bool(problems)
    except CannotRun as error:
        print(f"cannot run: {error}", file=sys.stderr)
        print(f"{passed} passed, {failed + 1} failed")
        return 2
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


def checks(folder: Path, scratch: Path) -> Iterator[Check]:
    ours, published = Schemas(files_in(OURS)), Schemas(files_in(folder))
    xmllint = Xmllint(scratch)
    yield "same global names, derivations and attribute defaults", declarations.differences(ours, published)

    our_probes, their_probes = probes.generate(ours), probes.generate(published)
    documents = list(dict.fromkeys(probe.document for probe in our_probes + their_probes))
    our_verdicts = xmllint.judge(ours.files, documents)
    their_verdicts = xmllint.judge(published.files, documents)
    accepted = sum(verdict.accepted for verdict in their_verdicts.values())
    yield (
        f"same verdicts on {accepted} valid and {len(documents) - accepted} invalid documents",
        disagreements(our_verdicts, their_verdicts),
    )
    yield coverage("our", ours, our_probes, our_verdicts)
    yield coverage("the published", published, their_probes, their_verdicts)

    roots = [node.document() for node in Instances(published).globals]
    problems: list[str] = []
    for namespace, path in published.files.items():
        verdicts = xmllint.judge({**ours.files, namespace: path}, roots)
        problems += [f"with {path.name}: {problem}" for problem in disagreements(verdicts, their_verdicts)]
    yield f"each of the {len(published.files)} published files can replace ours", problems

    planted = list(mutants.plant(ours.files))
    for fault in mutants.FAULTS:
        batch = [mutant for mutant in planted if mutant.fault is fault]
        yield f"notices: {fault.name} ({len(batch)} planted)", list(survivors(batch, ours, xmllint, scratch))


def disagreements(ours: dict[str, Verdict], published: dict[str, Verdict]) -> list[str]:
    return [
        f"only {'ours accept' if verdict.accepted else 'the published accept'} {document!r}"
        for document, verdict in ours.items()
        if verdict.accepted != published[document].accepted
    ]


def coverage(whose: str, schemas: Schemas, tried: list[probes.Probe], verdicts: dict[str, Verdict]) -> Check:
    counts = Counter(goal.kind for goal in reach.goals(schemas))
    totals = ", ".join(f"{count} {kind}s" for kind, count in sorted(counts.items()))
    return f"reaches all of {whose} {totals}", list(reach.missed(schemas, tried, verdicts))


def survivors(batch: Iterable[mutants.Mutant], ours: Schemas, xmllint: Xmllint, scratch: Path) -> Iterator[str]:
    """Tries each mutant against the unchanged set, with only the probes of the declaration at fault."""
    for mutant in batch:
        path = scratch / ours.files[mutant.namespace].name
        path.write_text(mutant.text, encoding="utf-8")
        faulty = Schemas({**ours.files, mutant.namespace: path})
        if mutant.fault.changes_verdicts:
            tried = probes.generate(ours, mutant.owner) + probes.generate(faulty, mutant.owner)
            documents = [probe.document for probe in tried]
            noticed = disagreements(xmllint.judge(faulty.files, documents), xmllint.judge(ours.files, documents))
        else:
            noticed = declarations.differences(faulty, ours)
        if not noticed:
            yield f"unnoticed in {mutant.owner}"


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
