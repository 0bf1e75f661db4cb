"""An installed `krx` serves the demo far from the checkout."""

import re
import shutil
import subprocess
import sys
import tomllib
import venv
from importlib.metadata import distribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.support.length import long
from tests.support.texts import git

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def checkout(tmp_path):
    """A repository with what a commit of the work tree would hold."""
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    copy = tmp_path / "checkout"
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    for step in (["init"], ["add", "."], ["commit", "-m", "All"]):
        git(copy, *step)
    return copy


def borrow_dependencies(packages):
    """Link in what requirements.txt names and nothing else, so that an undeclared import fails."""
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    for wanted in (Requirement(line) for line in lines if not line.startswith("#")):
        if not wanted.marker or wanted.marker.evaluate():
            installed = distribution(wanted.name)
            for name in {file.parts[0] for file in installed.files} - {"..", "__pycache__"}:
                (packages / name).symlink_to(installed.locate_file(name))


@pytest.mark.parametrize("way", ["wheel", *long("git")])
def test_an_installed_krx_serves_the_demo(checkout, tmp_path, new_site, request, way):
    source = f"git+{checkout.as_uri()}"
    if way == "wheel":
        subprocess.run([sys.executable, "-m", "build", "--no-isolation", checkout], check=True)
        (source,) = checkout.glob("dist/*.whl")
    prefix = tmp_path / "environment"
    venv.create(prefix, symlinks=True)
    (packages,) = prefix.glob("lib/*/site-packages")
    borrow_dependencies(packages)
    install = ["install", "--no-deps", "--no-build-isolation", "--ignore-installed", source]
    subprocess.run([sys.executable, "-m", "pip", *install, "--target", packages], check=True)
    shutil.rmtree(checkout)
    broker = {"KRX_REDIS_URL": request.getfixturevalue("redis_url")} if way == "git" else {}
    program = [prefix / "bin/python", packages / "bin/krx"]
    site = new_site(program=program, migrated=False, **broker)

    site.serve("--demo")

    page = site.get("/read/Daodejing/heshang/?with=mawangdui").decode()
    assert '<mark class="other"' in page
    assets = re.findall(r'"(/static/[^"]+)"', page)
    assert assets
    assert all(map(site.get, [*assets, "/static/js/keys.js", "/static/fonts/EBGaramond[wght].ttf"]))
    export = ("export", "Daodejing", "--edition", "wangbi", "--out", "out", "--format")
    site.krx(*export, "latex")
    assert "pip install 'krxsite[pdf]'" in site.run(*export, "pdf").stderr


def test_requirements_pin_what_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = [
        line for path in ROOT.glob("requirements*.txt") for line in path.read_text().splitlines()
    ]
    pins = dict(line.split(" ;")[0].split("==") for line in lines if not line.startswith("#"))

    for wanted in map(
        Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]
    ):
        assert pins[wanted.name] in wanted.specifier
