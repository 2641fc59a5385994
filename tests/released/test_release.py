"""What was made with release 0.1 (commit 7387d13) still works.

That release wrote `study` from made-up points, and `expected.json` from `program.py`, its commands and its results.
Never edit them to make a test pass.
"""

import json
import runpy
import shutil
from pathlib import Path

import pandas as pd
import pytest
import typer

import compflow
from compflow.cli import app

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "expected.json").read_text())
pytestmark = pytest.mark.filterwarnings("ignore::compflow.errors.CompflowWarning")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return shutil.copytree(HERE / "study", tmp_path_factory.mktemp("released") / "study")


@pytest.fixture(scope="module")
def found(study):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(study)
        return runpy.run_path(str(HERE / "program.py"))["main"]()


@pytest.mark.parametrize("key", EXPECTED["numbers"])
def test_the_program_gets_its_numbers(found, key):
    assert found["numbers"][key] == pytest.approx(EXPECTED["numbers"][key], rel=1e-5)


@pytest.mark.parametrize("key", EXPECTED["names"])
def test_the_program_finds_its_names_in_their_order(found, key):
    assert [name for name in found["names"][key] if name in EXPECTED["names"][key]] == EXPECTED["names"][key]


@pytest.mark.parametrize("words", EXPECTED["flags"])
def test_the_commands_keep_their_flags(words):
    command = typer.main.get_command(app)
    for word in words.split():
        command = command.commands[word]
    assert set(EXPECTED["flags"][words]) <= {flag for parameter in command.params for flag in parameter.opts}


@pytest.mark.usefixtures("small_runs")
def test_the_study_runs_into_the_same_files_and_columns(study, tmp_path):
    copy = shutil.copytree(study, tmp_path / "study")
    results = compflow.run(copy).parent
    for name, columns in EXPECTED["files"].items():
        assert list(pd.read_csv(results / name).columns[: len(columns)]) == columns
    assert not pd.read_csv(results / "rankings.csv").duplicated([*EXPECTED["files"]["rankings.csv"][:4], "model"]).any()
    assert compflow.predict("my_law", re_d=3e4, constants="my_fit", study=copy).cf[0] == pytest.approx(0.006, rel=0.05)
