#!/usr/bin/env python3
"""Draw the pictures of the README with a release build. Needs `pdflatex`, `pdftoppm` and `pip install pillow`."""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

ROOT = Path(__file__).resolve().parents[1]
BEZOUT = ROOT / "target/release/bezout"
PICTURES = ROOT / "docs/pictures"


def typeset(statement: str, target: Path) -> None:
    sheet = subprocess.check_output([BEZOUT, "--standalone", "-e", statement], text=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        unnumbered = sheet.replace(r"\begin{document}", r"\pagestyle{empty}\begin{document}")
        (folder / "sheet.tex").write_text(unnumbered, encoding="utf-8")
        subprocess.check_output(["pdflatex", "-halt-on-error", "sheet.tex"], cwd=folder)
        subprocess.check_call(["pdftoppm", "-gray", "-r", "150", "-singlefile", "sheet.pdf", "sheet"], cwd=folder)
        page = Image.open(folder / "sheet.pgm")
        ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), 24, "white").save(target, optimize=True)


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    typeset("integrate(1/(x^2 + 1)^2, x, method = rothstein_trager)", PICTURES / "working.png")
    plot = 'plot([(x^2 + y^2)^2 = 4(x^2 - y^2), y = x^2/2 - 1/2], x = -5/2..5/2, y = -5/2..5/2, file = "plot.svg")'
    subprocess.check_call([BEZOUT, "-e", plot], cwd=PICTURES)


if __name__ == "__main__":
    main()
