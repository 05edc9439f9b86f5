"""Has xmllint judge documents against a set of schemas, many to a call."""

from __future__ import annotations

import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable
from xml.sax.saxutils import quoteattr

from model import XS, CannotRun

# An element of no type, which takes any named type through xsi:type.
CARRIER = "carrier"
BATCH = 10_000
# xmllint's statuses for "all valid" and "some invalid". A schema that does not compile gives 5.
JUDGED = (0, 3)


@dataclass(frozen=True)
class Verdict:
    accepted: bool
    complaint: str


class Xmllint:
    """Keeps each document in a scratch folder once, however many sets judge it."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._names: dict[str, str] = {}

    def judge(self, files: dict[str, Path], documents: Iterable[str]) -> dict[str, Verdict]:
        imports = "".join(
            f"<import namespace={quoteattr(namespace)} schemaLocation={quoteattr(path.as_uri())}/>"
            for namespace, path in files.items()
        )
        driver = f'<schema xmlns="{XS}">{imports}<element name="{CARRIER}"/></schema>'
        (self._scratch / "driver.xsd").write_text(driver, encoding="utf-8")
        by_name = {self._store(document): document for document in documents}
        names = list(by_name)
        verdicts: dict[str, Verdict] = {}
        for start in range(0, len(names), BATCH):
            verdicts.update(self._run(names[start : start + BATCH]))
        return {document: verdicts[name] for name, document in by_name.items()}

    def _store(self, document: str) -> str:
        if document not in self._names:
            self._names[document] = f"{len(self._names)}.xml"
            (self._scratch / self._names[document]).write_bytes(document.encode())
        return self._names[document]

    def _run(self, names: list[str]) -> dict[str, Verdict]:
        command = ["xmllint", "--nonet", "--noout", "--schema", "driver.xsd", *names]
        log = self._scratch / "log"
        try:
            # A file, because xmllint's many small writes make a pipe slow.
            with log.open("wb") as output:
                status = subprocess.run(command, cwd=self._scratch, stderr=output, check=False).returncode
        except FileNotFoundError as error:
            raise CannotRun("xmllint is not on PATH; Debian has it in libxml2-utils") from error
        text = log.read_text(encoding="utf-8", errors="replace")
        verdicts: dict[str, Verdict] = {}
        complaint: list[str] = []
        for line in text.splitlines():
            name, _, outcome = line.partition(" ")
            if outcome in ("validates", "fails to validate"):
                verdicts[name] = Verdict(outcome == "validates", "\n".join(complaint))
                complaint = []
            elif "parser error" in line or "namespace error" in line:
                raise CannotRun(f"xmllint could not read a file: {line}")
            else:
                complaint.append(line)
        if status not in JUDGED or verdicts.keys() != set(names):
            raise CannotRun(f"xmllint ended with status {status} and without all verdicts:\n{text[:1000]}")
        return verdicts
