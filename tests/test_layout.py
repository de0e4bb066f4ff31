"""Imports run one way."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import sage_another

ROOT = Path(sage_another.__file__).parent
LAYERS = [
    {"__init__"},
    {"problems", "experiments"},
    {"top level"},
    {"drawing", "parallel"},
    {"storage"},
    {"engine"},
    {"adapters"},
    {"algorithms"},
    {"kernel"},
]


def module_name(path):
    return ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for path in [*ROOT.rglob("*.py"), *ROOT.rglob("*.pyi")]}


def imports(path):
    package = module_name(path.with_name("__init__.py"))
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{base}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else base for name in names)


# A stub stands for a compiled module; what it imports are only names of types.
GRAPH = {name: set(imports(p) if p.suffix == ".py" else ()) for name, p in MODULES.items()}


def depth(module):
    room = [*module.split("."), "__init__"][1]
    room = room if room == "__init__" or (ROOT / room).is_dir() else "top level"
    return next(index for index, layer in enumerate(LAYERS) if room in layer)


def test_imports_run_downward():
    arcs = [(user, used) for user in GRAPH for used in GRAPH[user] & MODULES.keys()]
    assert len(arcs) > 300
    assert [(user, used) for user, used in arcs if depth(used) < depth(user)] == []


def test_there_is_no_circle():
    assert set(TopologicalSorter(GRAPH).static_order()) >= MODULES.keys()


def test_the_mathematics_imports_nothing_of_sage():
    below = [name for name in GRAPH if depth(name) >= LAYERS.index({"algorithms"})]
    assert [used for name in below for used in GRAPH[name] if used.split(".")[0] == "sage"] == []
    sources = [*ROOT.glob("kernel/**/*.pyx"), *ROOT.glob("kernel/**/*.pxd")]
    assert [path.name for path in sources if "from sage." in path.read_text()] == []
