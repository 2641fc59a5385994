"""One small finished study, whose names are as awkward as users make them. Tests that change it get a copy."""

import json
import shutil

import pytest
from helpers import FIXTURES, command, process
from small_study import CONFIG, KEPT, NAME, TITLE

from compflow.study import editing
from compflow.study.folder import Study


@pytest.fixture(scope="session")
def finished(run_once, lend_verification):
    def make(study):
        editing.init(study)
        shipped = Study(study)
        exclude = [name for name, entry in shipped.entries.items() if name not in KEPT and entry.fetched]
        unfitted = "".join(f"  {name}: null\n" for name in shipped.fits if name != "blasius")
        (study / "config.yaml").write_text(f"exclude: {json.dumps(exclude)}\n{CONFIG}{unfitted}")
        flags = ["--geometry", "pipe", "--name", NAME, "--title", TITLE, "--study", study]
        command("data", "add", FIXTURES / "tecplot_zones.dat", *flags)
        lend_verification(study)
        done = process("run", study, "--cores", 2)
        assert "report.html" in done.stdout and "localrule" not in done.stdout + done.stderr

    return run_once('l\'étude "une" {x}', make)


@pytest.fixture
def study(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / finished.name)
