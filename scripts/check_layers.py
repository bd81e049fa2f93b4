"""Fail on an import that points up the layers of docs/architecture.md, or across a floor."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"

# From the bottom up. Modules on one line may import each other, and those that `|` parts may not.
FLOORS = """
algebra::error algebra::budget algebra::cache algebra::collecting algebra::form algebra::method algebra::parallel \
    algebra::sorting algebra::steps algebra::ntt algebra::integer
algebra::ring algebra::matrix algebra::poly
algebra::euclid algebra::field
algebra::algebraic algebra::factor algebra::ideal algebra::numbers algebra::series algebra::special
symbolic::scalar
symbolic::functions
symbolic::display
symbolic::term
symbolic::decide
symbolic::cases
symbolic::modular symbolic::linear symbolic::numbers symbolic::polynomial
symbolic::shape
symbolic::fractions
symbolic::expansion
symbolic::limit
symbolic::line
symbolic::witness
symbolic::integrate | symbolic::summation
symbolic::ode | symbolic::solve
symbolic::plot
symbolic::lessons
syntax
value
builtins
resolve
eval
render
cli
"""

# For each module: its floor, and its side of that floor.
PLACES = {
    module: (floor, side)
    for floor, line in enumerate(FLOORS.strip().splitlines())
    for side, modules in enumerate(line.split("|"))
    for module in modules.split()
}


def layer(path: list[str]) -> str:
    """The module of the table that holds this path."""
    return "::".join(path[:2] if path[0] in ("algebra", "symbolic") else path[:1])


def imports(code: str, module: list[str]) -> Iterator[list[str]]:
    """The start of each path from `crate` or `super` in the code of this module."""
    for root, path, group in re.findall(r"\b(crate::|(?:super::)+)((?:\w+::)*\w*)(\{[^;]*\})?", code):
        start = [] if root == "crate::" else module[: len(module) - root.count("super")]
        names = re.findall(r"[{,]\s*(\w+)", re.sub(r"::\{[^{}]*\}", "", group)) or [""]
        for name in names:
            yield start + [part for part in (path + name).split("::") if part]


def faults(file: Path) -> Iterator[str]:
    """A message for each import of the file that is out of order. Tests may import anything."""
    module = [part for part in file.relative_to(SOURCE).with_suffix("").parts if part != "mod"]
    if module[-1] in ("lib", "main", "algebra", "symbolic", "tests", "testing"):
        return
    importer = layer(module)
    if importer not in PLACES:
        yield f"{file}: {importer} is in no layer"
        return
    code = re.split(r"#\[cfg\(.*test.*\)\]\nmod tests \{", file.read_text(encoding="utf-8"))[0]
    floor, side = PLACES[importer]
    for imported in sorted({layer(path) for path in imports(code, module) if path} & PLACES.keys()):
        other_floor, other_side = PLACES[imported]
        if other_floor > floor or (other_floor == floor and other_side != side):
            yield f"{file}: {importer} must not import {imported}"


def main() -> int:
    found = [fault for file in sorted(SOURCE.rglob("*.rs")) for fault in faults(file)]
    print(*found, sep="\n", end="\n" if found else "", file=sys.stderr)
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
