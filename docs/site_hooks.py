"""What MkDocs adds to these pages: the README as the first, the API reference, and formulas as MathML."""

import html
import re
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.structure.files import File

import relcore
from relcore.questions.findings import Findings

ROOT = Path(__file__).parent.parent
FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
# A class's other members are the project's own, and may change.
PUBLIC_MEMBERS = {"Scenario": ["at"], "Result": ["to_dict", "to_pandas"], "Findings": ["to_pandas"]}


def on_files(files, config):
    readme = (ROOT / "README.md").read_text("utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=readme))
    files.append(File.generated(config, "reference.md", content=reference()))
    for path in ("assets/screenshot.png", "assets/logo.svg", "LICENSE"):
        files.append(File.generated(config, path, abs_src_path=str(ROOT / path)))
    return files


def on_page_markdown(markdown, **_site):
    return markdown.replace("](../assets/", "](assets/")


def on_page_content(content, **_site):
    def typeset(found):
        return convert(html.unescape(found[2]), display="block" if found[1] == "div" else "inline")

    return FORMULA.sub(typeset, content)


def reference():
    public = [getattr(relcore, name) for name in sorted(relcore.__all__, key=str.swapcase)]
    entries = (
        f"::: {one.__module__}.{one.__name__}\n"
        f"    options: {{members: {PUBLIC_MEMBERS.get(one.__name__, 'false')}, inherited_members: true}}"
        for one in (*public, Findings)
    )
    return "\n\n".join(("# API reference", *entries))
