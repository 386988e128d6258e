"""Applies seeded random edits to a folder of models. Exits 1 on a crash, hang or invalid result."""

import argparse
import os
import subprocess
import sys
import zlib
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

MODELS = {".inp", ".msh", ".med", ".unv", ".bdf", ".nas", ".vtu", ".vtk", ".mesh", ".stl", ".obj"}
VERDICTS = ["good", "knife", "poor", "refused", "invalid", "crash", "hang"]
FAULTS = {"invalid", "crash", "hang"}
SECONDS_AN_EDIT = 120


@dataclass
class Outcome:
    model: Path
    seed: int
    step: int
    disguise: str
    edit: str
    verdict: str
    detail: str

    def __str__(self) -> str:
        where = f"{self.model} {self.seed} {self.step}"
        return f"{self.verdict}: {self.detail}\n  {where} ({self.disguise}): {self.edit}"


def run_sequence(program: Path, model: Path, seed: int, steps: int) -> Iterator[Outcome]:
    words = [str(word) for word in (program, model, seed, steps)]
    try:
        done = subprocess.run(
            words, capture_output=True, timeout=SECONDS_AN_EDIT * steps, check=False
        )
        printed, ending = done.stdout, "crash" if done.returncode else ""
        cause = f"exit {done.returncode} {done.stderr[-300:].decode(errors='replace')}"
    except subprocess.TimeoutExpired as late:
        printed, ending, cause = late.stdout or b"", "hang", f"over {late.timeout} s"

    step, said = 1, {"disguise": "", "edit": ""}
    for line in printed.decode(errors="replace").splitlines():
        kind, _, text = line.partition("\t")
        if kind in said:
            said[kind] = text
        else:
            yield Outcome(model, seed, step, said["disguise"], said["edit"], kind, text)
            step += 1
    if ending:
        yield Outcome(model, seed, step, said["disguise"], said["edit"], ending, cause)


def print_table(outcomes: list[Outcome]) -> None:
    counts: dict[str, Counter[str]] = {}
    for outcome in outcomes:
        for row in outcome.edit.partition(" ")[0], "all":
            counts.setdefault(row, Counter())[outcome.verdict] += 1
    print(
        f"\n{'':10}" + "".join(f"{verdict:>9}" for verdict in VERDICTS) + "   good, and with knife"
    )
    for row in sorted(counts, key=lambda name: (name == "all", name)):
        count = counts[row]
        shares = count["good"] / count.total(), (count["good"] + count["knife"]) / count.total()
        cells = "".join(f"{count[verdict]:9}" for verdict in VERDICTS)
        print(f"{row:10}{cells}   {shares[0]:.1%}, {shares[1]:.1%}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev campaign", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--edits", type=int, default=1000, help="at least so many in all")
    parser.add_argument("--steps", type=int, default=3, help="edits in a sequence")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--program", type=Path, required=True, help=argparse.SUPPRESS)
    args = parser.parse_args()
    models = sorted(path for path in args.folder.rglob("*") if path.suffix.lower() in MODELS)

    def run(model: Path, turn: int) -> list[Outcome]:
        seed = zlib.crc32(f"{args.seed} {turn} {model.name}".encode())
        return list(run_sequence(args.program, model, seed, args.steps))

    outcomes: list[Outcome] = []
    turn = 0
    with ThreadPoolExecutor(args.jobs) as pool:
        while models and len(outcomes) < args.edits:
            sequences = pool.map(run, models, [turn] * len(models))
            editable = []
            for model, sequence in zip(models, sequences, strict=True):
                for outcome in sequence:
                    if outcome.verdict not in {"good", "knife"}:
                        print(outcome, flush=True)
                if sequence and sequence[0].verdict != "skipped":
                    editable.append(model)
                    outcomes += sequence
            models, turn = editable, turn + 1
    if not outcomes:
        parser.error(f"{args.folder} holds no model that can be edited")
    print_table(outcomes)
    return any(outcome.verdict in FAULTS for outcome in outcomes)


if __name__ == "__main__":
    sys.exit(main())
