"""Build the manual as a site, in `site`: `python -m scripts.build_manual`. It needs the `docs` extra.

To the pages in `docs` it adds the README as the first, and the references that the program itself gives.
Formulas become MathML, so that the site needs no script from another host.
"""

import html
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from latex2mathml.converter import convert

from scripts.references import api_page, options_page

ROOT = Path(__file__).parent.parent
SETTINGS = tomllib.loads((ROOT / "zensical.toml").read_text("utf-8"))["project"]
PAGES, SITE = ROOT / SETTINGS["docs_dir"], ROOT / "site"
FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def gather_pages() -> None:
    shutil.rmtree(PAGES, ignore_errors=True)
    shutil.copytree(ROOT / "docs", PAGES)
    for path in ("assets/logo.svg", "LICENSE"):
        shutil.copy(ROOT / path, PAGES)
    readme = (ROOT / "README.md").read_text("utf-8").replace("](docs/", "](")
    for page in PAGES.glob("*.md"):
        page.write_text(page.read_text("utf-8").replace("](../README.md", "](index.md"), "utf-8")
    for name, text in {"index.md": readme, "options.md": options_page(), "api.md": api_page()}.items():
        (PAGES / name).write_text(text, "utf-8")


def check_navigation() -> None:
    """Zensical does not mind a page that nothing leads to."""
    listed = re.findall(r"[\w-]+\.md", str(SETTINGS["nav"]))
    if differing := {page.name for page in PAGES.glob("*.md")}.symmetric_difference(listed):
        sys.exit(f"The pages and the nav in zensical.toml differ in {', '.join(sorted(differing))}.")


def typeset(formula: re.Match[str]) -> str:
    return convert(html.unescape(formula[2]), display="block" if formula[1] == "div" else "inline")


def main() -> None:
    gather_pages()
    check_navigation()
    subprocess.run([sys.executable, "-m", "zensical", "build", "--clean", "--strict"], cwd=ROOT, check=True)
    for page in SITE.glob("*.html"):
        page.write_text(FORMULA.sub(typeset, page.read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    main()
