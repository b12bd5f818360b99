"""Packaging, set-up, and the shape of the package."""

import ast
import inspect
import os
import re
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import sirkit as sk
import sirkit.worksheet
from sirkit.maths.chance import Runs
from sirkit.maths.fitting.fit import Fit
from sirkit.maths.run import Run

ROOT = Path(__file__).parents[1]


def test_every_public_name_has_an_example():
    things = [getattr(home, name) for home in (sk, sirkit.worksheet) for name in home.__all__]
    methods = "solve", "euler", "simulate", "equations", "jacobian", "equilibria"
    things += [getattr(sk.Model, name) for name in methods]
    things += [Run, Run.peak, Runs, Fit, sk.data.boarding_school, sk.data.eyam]
    things += [getattr(sk.Worksheet, n) for n in vars(sk.Worksheet) if not n.startswith("_")]
    assert [thing for thing in things if ">>>" not in (inspect.getdoc(thing) or "")] == []


def test_environment_yml_is_in_step():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))[
        "dependencies"
    ]
    extras = project["optional-dependencies"]
    needed = {f"python{project['requires-python']}", "pip", *project["dependencies"]}
    assert needed <= set(conda) <= needed | set(extras["test"])
    assert pip == {"pip": [f"-e .[{','.join(extras)}]"]}


def declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = sum(project["optional-dependencies"].values(), project["dependencies"])
    return {canonicalize_name(Requirement(line).name): Requirement(line) for line in lines}


def test_the_tested_versions_cover_the_requirements_and_fit_their_ranges():
    lines = (ROOT / "versions.txt").read_text(encoding="utf-8").splitlines()[1:]
    assert all(re.fullmatch(r"[\w.-]+==[\d.]+(post\d+)?", line) for line in lines)
    versions = {canonicalize_name(line.split("==")[0]): line.split("==")[1] for line in lines}
    for name, requirement in declared().items():
        assert versions[name] in requirement.specifier, name


def test_every_package_that_is_imported_is_declared():
    distributions = packages_distributions()
    for folder in ("sirkit", "lessonkit", "notebooks/keys", "tests"):
        for path in ROOT.glob(f"{folder}/**/*.py"):
            code = path.read_text(encoding="utf-8")
            for module in re.findall(r"^ *(?:from|import) (\w+)", code, re.MULTILINE):
                names = set(map(canonicalize_name, distributions.get(module, ()))) - {"sirkit"}
                assert not names or names & set(declared()), (path, module)


def test_the_version_is_shown():
    said = subprocess.check_output([sys.executable, "-m", "sirkit", "--version"], cwd=ROOT)
    assert said.split()[-1].decode() == sk.__version__ == "0.3.0"


@pytest.mark.install
def test_the_wheel_carries_the_worksheets(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    script = "import sirkit.cli as c; print(c.__file__); c.main(['start', 'mine', '--no-launch'])"
    script += "; import sirkit as sk, sirkit.keys.euler; sk.Worksheet('euler').check('1a', 99)"
    env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=env, capture_output=True
    )
    assert b"site" + os.sep.encode() + b"sirkit" in done.stdout
    assert b"1a: Right" in done.stdout, done.stderr
    assert sorted(p.name for p in (tmp_path / "mine").iterdir()) == sorted(
        p.name for p in ROOT.glob("notebooks/*.ipynb")
    )
    assert next(tmp_path.glob("*.whl")).name.startswith(f"sirkit-{sk.__version__}-")
    for path in ROOT.glob("lessonkit/**/*.*"):
        assert (tmp_path / "site" / path.relative_to(ROOT)).exists() or path.suffix == ".pyc", path
    for path in [*ROOT.glob("sirkit/**/*.*"), *ROOT.glob("notebooks/keys/*.py")]:
        shipped = (
            tmp_path / "site/sirkit" / path.relative_to(ROOT).as_posix().removeprefix("sirkit/")
        )
        assert shipped.exists() or path.suffix == ".pyc", path
    assert not list((tmp_path / "site/sirkit/notebooks").glob("**/*.bak*"))


def test_editors_see_the_same_names_as_python():
    tree = ast.parse((ROOT / "sirkit/__init__.py").read_text(encoding="utf-8"))
    for_editors = next(node for node in tree.body if isinstance(node, ast.If)).body
    seen = {}
    exec(ast.unparse(ast.Module(for_editors, [])), {}, seen)
    assert seen == {name: getattr(sk, name) for name in sk.__all__}


def test_importing_sirkit_loads_nothing_heavy():
    script = "import sys, sirkit; print({'numpy', 'sympy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"set()"


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        text = page.read_text(encoding="utf-8")
        for file, section in re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)', text):
            target = page.parent / (file or page.name)
            assert target.exists(), (page.name, file)
            if section:
                headings = re.findall(r"(?m)^#+ (.+)", target.read_text(encoding="utf-8"))
                sections = [heading.lower().replace(" ", "-") for heading in headings]
                assert section in sections, (page.name, file, section)


def test_the_example_in_the_reference_runs():
    page, names = (ROOT / "docs/reference.md").read_text(encoding="utf-8"), {}
    exec(re.search("```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["height"] == pytest.approx(20.74527013)
