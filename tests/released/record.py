#!/usr/bin/env python3
"""Records what a release offers and writes, in testdata/released/VERSION. Usage: record.py BINARY"""
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(sys.argv[1]).resolve()
STEM = "example_2026-01-04_full_S1_R0"
DAY = "--as-of 2026-01-04"
KEYS = "--public-key keys/demo-registry.public.asc --secret-key keys/demo-agent.secret.asc"
PUBLIC_KEYS = "--public-key keys/demo-registry.public.asc --agent-key keys/demo-agent.public.asc"
PACK = f"{DAY} --agent-key keys/demo-agent.public.asc --signing-key keys/demo-registry.secret.asc"

# Values for each kind of placeholder in the help. Any other takes a word.
VALUES = {
    "ADDRESS": "127.0.0.1",
    "BYTES": "500M",
    "DAY": "2026-01-04 8d",
    "FAULT": "code:domain-create=2306 stall:login drip:greeting close:poll invalid:host cltrid:logout "
    "oversize:contact-transfer-approve no-glue no-ipv6-glue wrong-ds stale-dns stale-whois=5s slow-whois "
    "hide-extensions gateway-lags gateway-diverges other-country",
    "INTERFACE": "dsData keyData",
    "KEY=VALUE": "EppServerPort=7700",
    "MODEL": "minimum maximum per-registrar",
    "N": "2",
    "NAME=VALUE": "value-size=8M",
    "NUMBER": "7",
    "PERCENT": "5",
    "POLICY": "narrow wide",
    "PORT": "7700",
    "TIME": "10m",
    "YYYY-MM-DD": "2026-01-04",
}

RUNS = {
    "packed": f"validate packed/xml {DAY} {KEYS} --tld example --report packed/example.rep",
    "packed-csv": f"validate packed/csv {DAY} {KEYS} --tld example",
    "unopened": f"validate packed/xml {DAY} --public-key keys/demo-registry.public.asc",
    "other-signer": f"validate packed/csv {DAY} --public-key keys/demo-agent.public.asc",
    "rst2": f"validate packed/xml {DAY} {KEYS} --tld example --suite rst2",
    "batch": f"batch packed/xml {DAY} --config tlds.toml",
    "faulty-xml": f"validate plain/faulty.xml {DAY}",
    "faulty-csv": f"validate plain/csv/{STEM}.xml {DAY}",
    "pack": f"pack plain/sound.xml {PACK} --out out",
    "pack-faulty": f"pack plain/faulty.xml {PACK} --out out",
    "script": "epp run --suite script.toml --sandbox",
    "script-fault": "epp run --suite script.toml --sandbox --fault code:domain-renew",
    "envelope": f"validate packed/xml {DAY} --envelope-only --tld example {PUBLIC_KEYS}",
    "daily": "batch packed/xml --since 2d --as-of 2026-01-06 --config tlds.toml",
    "unpack": f"unpack packed/csv {KEYS} --out out/unpacked",
    "no-deposit": "validate absent",
    "no-suite": "epp run --suite absent --sandbox",
}

TLDS = """\
[tld.example]
public-key = "keys/demo-registry.public.asc"
secret-key = "keys/demo-agent.secret.asc"
agent-key = "keys/demo-agent.public.asc"

[tld."xn--d1acj3b"]
public-key = ["keys/demo-agent.public.asc"]
schemas = "profile"
data-model = "maximum"
host-model = "objects"
idn-tables = ["ru"]
"""

PROFILE = """\
<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:profile">
  <element name="note" type="token"/>
</schema>
"""


def run(arguments, folder=None, check=True):
    command = [BINARY, *arguments.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=check)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def flags(command=""):
    """Each way to give a flag to a command and to those below it."""
    text = run(f"{command} -h").stdout
    option = r"(?m)^ {2,6}(?:(-\w), )?(--[\w-]+)(?: (\[?)<(\S+?)>)?(.*(?:\n {8,}.*)*)"
    for short, long, optional, placeholder, description in re.findall(option, text):
        listed = re.search(r"\[possible values: (.*?)\]", " ".join(description.split()))
        values = listed[1].split(", ") if listed else VALUES.get(placeholder, "word").split()
        for name in filter(None, [short, long]):
            if optional or not placeholder:
                yield f"{command} {name}".strip()
            if placeholder:
                yield from (f"{command} {name}={value}" for value in values)
    commands = text.partition("Commands:\n")[2].partition("\n\n")[0]
    for name in re.findall(r"(?m)^  (?!help)(\w+)", commands):
        yield from flags(f"{command} {name}".strip())


def record_names(folder):
    """Writes the flags, cases and codes, and gives the names of the EPP suites."""
    write(folder / "flags.txt", "".join(f"{line}\n" for line in flags()))
    cases, _, codes = run("explain").stdout.partition("\nCodes\n")
    sections = re.findall(r"Cases of (.*)\n((?:  .*\n)+)", cases)
    lines = [f"{suite}: {line.split()[0]}\n" for suite, body in sections for line in body.splitlines()]
    write(folder / "cases.txt", "".join(lines))
    write(folder / "codes.txt", "".join(re.findall(r"(?m)^  (\w+\n)", codes)))
    return [suite.removeprefix("epp ") for suite, _ in sections if suite.startswith("epp ")]


def record_inputs(folder):
    sound = (ROOT / "testdata/example.xml").read_text(encoding="utf-8")
    write(folder / "plain/sound.xml", sound)
    write(folder / "plain/faulty.xml", sound.replace("<roid>D2-EXAMPLE</roid>", ""))
    shutil.copytree(ROOT / "testdata/csv", folder / "plain/csv")
    run(f"pack plain/sound.xml {PACK} --out packed/xml --split 2K --report=packed/example.rep", folder)
    run(f"pack plain/csv/{STEM}.xml {PACK} --out packed/csv", folder)
    # A report's creation is compared with the clock, on which no test may depend.
    report = folder / "packed/example.rep"
    write(report, re.sub(r"(?<=crDate>)\d[^<]*", "2026-01-04T01:00:00Z", report.read_text(encoding="utf-8")))
    statuses = folder / "plain/csv/domainStatuses.csv"
    statuses.write_bytes(statuses.read_bytes().replace(b",ok", b",parked"))
    write(folder / "tlds.toml", TLDS)
    write(folder / "profile/extension.xsd", PROFILE)
    manual = (ROOT / "docs/script-format.md").read_text(encoding="utf-8")
    write(folder / "script.toml", re.search(r"(?s)```toml\n(format = .*?)```", manual)[1])


def record_configurations(folder, suite):
    name = suite.removesuffix(".toml")
    write(folder / f"epp/{name}.init.toml", run(f"epp init --suite {suite}", folder).stdout)
    with tempfile.TemporaryDirectory() as box:
        command = [BINARY, "epp", "sandbox", "--suite", suite, "--listen", "127.0.0.1", "--dir", box]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as sandbox:
            sandbox.stdout.readline()
            sandbox.terminate()
        shutil.copyfile(Path(box, "epp.toml"), folder / f"epp/{name}.toml")
        if Path(box, "inputs.json").exists():
            shutil.copyfile(Path(box, "inputs.json"), folder / f"epp/{name}.json")


def record_runs(folder):
    lines = []
    for name, arguments in RUNS.items():
        done = run(f"{arguments} --format json", folder, check=False)
        lines.append(f"{name} {done.returncode} {arguments}\n")
        if done.stdout:
            write(folder / f"reports/{name}.json", done.stdout)
    write(folder / "runs.txt", "".join(lines))
    shutil.rmtree(folder / "out")


def main():
    folder = ROOT / "testdata/released" / run("--version").stdout.split()[1]
    folder.mkdir()
    shutil.copytree(ROOT / "keys", folder / "keys")
    suites = record_names(folder)
    record_inputs(folder)
    for suite in [*suites, "script.toml"]:
        record_configurations(folder, suite)
    record_runs(folder)
    shutil.rmtree(folder / "keys")


if __name__ == "__main__":
    main()
