"""The same objects, written for zconf and for its peers."""

import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from benchmarks.measuring import Measure, measure

ZCONF = Path(sys.executable).with_name("zconf")

Run = Callable[[], Measure]


def _counters(index: int) -> dict[str, str]:
    # A digit at the end, so that the collision check has work to do.
    return {part: f"{part[0].upper()}{index:05}" for part in ("invoice", "creditMemo", "debitMemo")}


def _sequence_set(index: int) -> str:
    parts = (f"    {k}: {{prefix: {x}, startNumber: 10}}\n" for k, x in _counters(index).items())
    return f"  - name: S{index}\n{''.join(parts)}"


def _invoice(index: int, identity: str = "invoiceNumber", amount: str = "100.50") -> str:
    return (
        f"  - {identity}: OB-{index}\n    accountNumber: A00000001\n"
        "    invoiceDate: 2027-01-05\n    invoiceItems:\n"
        f"      - {{chargeName: Balance, amount: {amount}, serviceStartDate: 2027-01-01}}\n"
    )


def _fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def environment(folder: Path, url: str, count: int, kind: str = "sequenceSets") -> Path:
    settings = f"tenant: {{url: '{url}'}}\nallowDocuments: true\n"
    (_fresh(folder) / "environment.yaml").write_text(settings)
    objects = map(_invoice if kind == "invoices" else _sequence_set, range(count))
    (folder / "main.yaml").write_text(f"{kind}:\n{''.join(objects)}" if count else "")
    return folder


def keyed_invoices(folder: Path, url: str, count: int) -> Path:
    """Of another amount than the numbered ones, so that none of those looks like them."""
    invoices = "".join(_invoice(index, "key", "7.25") for index in range(count))
    (environment(folder, url, 0) / "main.yaml").write_text(f"invoices:\n{invoices}")
    return folder


def mistyped_keys(folder: Path, count: int) -> Path:
    """As many memos as keyed invoices, each with a slip in its invoiceKey."""
    memos = (
        f"  - {{key: m{index}, invoiceKey: OB_{index}, items: [{{skuName: Balance, amount: 1}}]}}\n"
        for index in range(count)
    )
    keyed_invoices(folder, "http://127.0.0.1", count)
    (folder / "memos.yaml").write_text(f"debitMemos:\n{''.join(memos)}")
    return folder


def terraform(folder: Path, count: int, *, is_applied: bool) -> Run | None:
    program = shutil.which("terraform")
    if not program:
        return None
    with (_fresh(folder) / "main.tf").open("w") as file:
        for index in range(count):
            file.write(f'resource "terraform_data" "s{index}" {{\n  input = {{\n')
            file.write(f'    name = "S{index}"\n')
            for part, prefix in _counters(index).items():
                file.write(f'    {part} = {{ prefix = "{prefix}", startNumber = 10 }}\n')
            file.write("  }\n}\n")
    measure([program, "init"], folder)
    if is_applied:
        measure([program, "apply", "-auto-approve"], folder)
    return lambda: measure([program, "plan", "-no-color"], folder)


def octodns(folder: Path, count: int, *, is_applied: bool) -> Run | None:
    program = shutil.which("octodns-sync")
    if not program:
        return None
    provider = "{class: octodns.provider.yaml.YamlProvider, escaped_semicolons: false, directory: "
    (_fresh(folder) / "config.yaml").write_text(
        f"providers:\n  files: {provider}files}}\n  live: {provider}live}}\n"
        "zones:\n  example.test.: {sources: [files], targets: [live]}\n"
    )
    records = (f"r{n:05}:\n  type: A\n  value: 10.0.{n // 250}.{n % 250}\n" for n in range(count))
    (_fresh(folder / "files") / "example.test.yaml").write_text("".join(records))
    command = [program, "--config-file", "config.yaml"]
    if is_applied:
        measure([*command, "--doit"], folder)
    return lambda: measure(command, folder)
