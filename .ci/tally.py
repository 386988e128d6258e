"""Prints 'N passed, N failed' for JUnit files. A case that ran in several builds counts once."""

import argparse
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    tags = {child.tag for child in case}
    if tags & {"failure", "error"}:
        return "failed"
    return "skipped" if "skipped" in tags else "passed"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("failed_steps", type=int, help="a crash or a lint may fail no single case")
    options = parser.parse_args()

    outcomes: dict[tuple[str | None, ...], set[str]] = defaultdict(set)
    for report in options.folder.glob("*.xml"):
        for case in ElementTree.parse(report).iter("testcase"):
            outcomes[case.get("classname"), case.get("name")].add(outcome(case))

    failed = sum("failed" in seen for seen in outcomes.values())
    skipped = sum(seen == {"skipped"} for seen in outcomes.values())
    line = f"{len(outcomes) - failed - skipped} passed, {failed or options.failed_steps} failed"
    print(line + (f", {skipped} skipped" if skipped else ""))


if __name__ == "__main__":
    main()
