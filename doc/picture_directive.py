"""``.. picture::`` shows the graphics that the example just before it ends with."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import sage_prompt
from docutils import nodes
from pygments.lexers.python import PythonConsoleLexer
from sage.repl.preparse import preparse
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

PROMPT = "sage: "


class Picture(SphinxDirective):
    """
    The argument describes the image.

    The example has one statement a line, and may rely on nothing before it but the page's imports.
    """

    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        example = self.state.parent[-1].astext().splitlines()
        lines = [line.removeprefix(PROMPT) for line in example if line.startswith(PROMPT)]
        page = Path(self.env.doc2path(self.env.docname)).read_text(encoding="utf-8")
        imports = re.findall(rf"{PROMPT}(from \S+ import .*)", page)
        *statements, last = map(preparse, imports + lines)
        names: dict[str, Any] = dict(vars(sage_prompt))
        sage_prompt.set_random_seed(0)  # so that each build shows the same samples
        exec("\n".join(statements), names)
        name = f"_build/pictures/{self.env.docname}-{self.env.new_serialno('picture')}.png"
        path = Path(self.env.srcdir) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        eval(last, names).save(str(path))
        return [nodes.image(uri=f"/{name}", alt=self.arguments[0], align="center")]


class SageConsoleLexer(PythonConsoleLexer):
    """Python's console, with Sage's prompts."""

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        prompts = iter(re.findall(r"^(?:sage|\.\.\.\.): ", text, re.MULTILINE))
        as_python = re.sub(r"^(?:sage|\.\.\.\.): ", ">>> ", text, flags=re.MULTILINE)
        for index, kind, value in super().get_tokens_unprocessed(as_python):
            yield index, kind, next(prompts) if value == ">>> " else value


def setup(app: Sphinx) -> None:
    app.add_directive("picture", Picture)
    app.add_lexer("sage-console", SageConsoleLexer)
