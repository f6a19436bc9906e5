"""The package as it is installed, and its manual."""

import ast
import doctest
import graphlib
import re
import subprocess
import sys
import unittest
from importlib import metadata
from pathlib import Path

import belvedere

MANUAL = Path(__file__).with_name("python.md")


class Package(unittest.TestCase):
    def test_it_is_installed_with_its_types(self):
        folder = Path(belvedere.__file__).parent
        self.assertTrue(folder.is_relative_to(sys.prefix))
        self.assertTrue((folder / "py.typed").is_file())

    def test_its_imports_make_no_circle(self):
        """Those within a function or for type checkers count too."""
        imports = graphlib.TopologicalSorter()
        for source in Path(belvedere.__file__).parent.glob("*.py"):
            for node in ast.walk(ast.parse(source.read_text("utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.level == 1:
                    modules = [node.module] if node.module else [item.name for item in node.names]
                    imports.add(source.stem, *modules)
        self.assertEqual(list(imports.static_order())[-1], "__init__")

    def test_it_has_the_servers_version(self):
        printed = subprocess.check_output(["belvedere-server", "--version"], text=True)
        self.assertIn(metadata.version("belvedere"), printed.split())

    def test_the_manual_has_every_public_name(self):
        public = [name for name in vars(belvedere) if not name.startswith("_")]
        self.assertCountEqual(public, belvedere.__all__)
        classes = {base for owner in public for base in getattr(belvedere, owner).__mro__}
        ours = (owner for owner in classes if owner.__module__.startswith("belvedere."))
        members = {name for owner in ours for name in vars(owner)}
        code = " ".join(re.findall(r"`([^`\n]+)`", MANUAL.read_text("utf-8")))
        names = {name for name in members.union(public) if not name.startswith("_")}
        self.assertEqual(names - set(re.findall(r"\w+", code)), set())

    def test_the_manuals_examples(self):
        text = re.sub(r"(?m)^```.*$", "", MANUAL.read_text("utf-8"))
        examples = doctest.DocTestParser().get_doctest(text, {}, MANUAL.name, str(MANUAL), 0)
        outcome = doctest.DocTestRunner(verbose=False).run(examples)
        self.assertEqual(outcome.failed, 0)
        self.assertGreater(outcome.attempted, 20)
