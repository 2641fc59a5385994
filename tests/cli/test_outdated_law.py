"""A law that `compflow fit --add` put in the config, after an edit of its data."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import command
from made_up import RE, noise
from small_study import edit

import compflow
from compflow.errors import CompflowWarning

FIT = ["--formula", "Nu = a * Re^b * pitch^c", "--name", "law", "--add"]
PITCH, STATE = np.tile([2.0, 4, 8], 4), {"re_d": 3e4, "pitch": 4}
ROWS = pd.DataFrame({"Re": RE, "pitch": PITCH, "Nu": 0.06 * RE**0.8 * PITCH**-0.2 * noise(0)})
OUTDATED = "law were fitted before a change to the data in rig"


@pytest.fixture(autouse=True)
def fitted(run_once, tmp_path):
    def make(study):
        ROWS.to_csv(study / "rig.csv", index=False)
        command("fit", study / "rig.csv", *FIT, "--study", study)

    shutil.copytree(run_once("fitted", make), tmp_path, dirs_exist_ok=True)


@pytest.fixture
def raised():
    ROWS.assign(Nu=1.2 * ROWS.Nu).to_csv("data/rig/rig.csv", index=False)


def said(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", CompflowWarning)
        result = call()
    return " ".join([str(result), *(str(each.message) for each in caught)]).replace("\n", " ")


@pytest.mark.parametrize(
    "call",
    [
        lambda: compflow.predict("law", **STATE),
        lambda: compflow.predict("results/fit/law.yaml", **STATE),
        lambda: compflow.evaluate("rig"),
        lambda: compflow.check_datasets("rig").messages[0],
        lambda: command("models", "law").stdout,
    ],
    ids=["predict", "its file", "evaluate", "check", "models"],
)
def test_each_use_of_the_old_constants_says_so(call, request):
    assert OUTDATED not in said(call)
    request.getfixturevalue("raised")
    assert OUTDATED in said(call)


def test_advice_gives_the_old_constants_their_own_bias(raised):
    advice = compflow.recommend("pipe", "nusselt", **STATE)
    assert advice.models.set_index("model").bias_pct["law"] == pytest.approx(100 / 1.2 - 100, abs=1.5)


def test_a_new_unit_or_scale_counts_as_a_change_and_a_new_title_does_not():
    edit(Path("data/rig/dataset.yaml"), "title: rig.csv", "title: My rig")
    assert OUTDATED not in said(lambda: compflow.predict("law", **STATE))
    edit(Path("data/rig/dataset.yaml"), "nusselt: Nu", "nusselt: {column: Nu, scale: 2}")
    assert OUTDATED in said(lambda: compflow.predict("law", **STATE))


def test_fitting_again_renews_the_constants(raised):
    command("fit", "rig", *FIT, "--replace")
    assert OUTDATED not in said(lambda: compflow.evaluate("rig", "law"))
    assert compflow.evaluate("rig", "law").statistics.bias_pct[0] == pytest.approx(0, abs=0.1)
