"""Sphinx configuration."""

import logging
import sys
from importlib import import_module
from pathlib import Path

here = Path(__file__).parent
sys.path[:0] = [str(here), str(here.parent / "tests")]

import_module("sage_another.helptext").restore_docstrings()
logging.getLogger("sage_another").setLevel(logging.WARNING)  # the theme turns on all logging

project = "sage_another"
release = import_module(project).__version__
extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.viewcode",
    "picture_directive",
    "mathml",
]
exclude_patterns = ["_build"]
default_role = "math"  # as in Sage's docstrings
highlight_language = "sage-console"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autosummary_generate = False
html_math_renderer = "mathml"
html_theme = "furo"
html_title = project
html_show_copyright = False
html_static_path = ["static"]
html_css_files = ["fit.css"]
