"""Checks that the includes of the given C files point one way."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Each may include only itself and those before it.
LAYERS = (
    "core/base",
    "core/geom",
    "core/mesh",
    "core/groups",
    "core/model",
    "core/io",
    "core/shapes",
    "core/deform",
    "core/remesh",
    "core/carry",
    "core/solve",
    "core/details",
    "core/influence",
    "core/cad",
    "core/mesher",
    "core/idealize",
    "core/ops",
    "core/project",
    "render",
    "ui",
    "app",
    "tests",
)
# The headers of a library, and the first layer that may use them.
LIBRARIES = {
    r"(epoxy|GL|EGL|GLES\d?)/": "render",
    r"(gtk|gdk|gsk)/|adwaita\.h": "ui",
}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)')


def layer_of(path: str) -> str | None:
    return next((layer for layer in LAYERS if path.startswith(layer + "/")), None)


def first_user_of(header: str) -> str | None:
    users = (layer for pattern, layer in LIBRARIES.items() if re.match(pattern, header))
    return next(users, layer_of(header))


def find_faults(path: str) -> Iterator[str]:
    own = layer_of(path)
    if own is None:
        if Path(path).parent.parent.is_relative_to("core"):
            yield f"{path}: its folder has no place among the layers of .ci/layers.py"
        return
    for number, line in enumerate(Path(path).read_text(encoding="utf-8").splitlines(), 1):
        if not (include := INCLUDE.match(line)):
            continue
        header = include[1]
        needed = first_user_of(header)
        if header.startswith("../"):
            yield f"{path}:{number}: name {header} from the project's root"
        elif needed is not None and LAYERS.index(needed) > LAYERS.index(own):
            yield f"{path}:{number}: {own} may not include {header}, which starts at {needed}"


def main() -> int:
    faults = [fault for path in sys.argv[1:] for fault in find_faults(path)]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
