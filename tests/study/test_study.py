import re
from pathlib import Path

import pytest
from helpers import ROOT

import compflow
from compflow import CompflowError
from compflow.study import editing, folder
from compflow.study.folder import Study


def test_every_commented_setting_of_a_new_study_is_valid(tmp_path):
    editing.init(tmp_path)
    config = Path("config.yaml")
    config.write_text(re.sub(r"(?m)^# (?=\w+:|  )", "", config.read_text()))
    study = Study()
    assert study.fits["my_fit"].where == {"re_d": (1e4, float("inf"))} and study.fits["my_law"].loss_scale == 0.05
    assert "oregon" not in study.entries
    with pytest.raises(CompflowError, match="already"):
        editing.init(tmp_path)


def test_config_is_merged_over_the_defaults():
    Path("config.yaml").write_text(
        "fitting: {loss: huber}\nfits:\n  deissler_eian: null\n  dean: {model: dean, loss: cauchy}"
    )
    fits = Study().fits
    assert (fits["keenan_neumann"].loss, fits["dean"].loss) == ("huber", "cauchy") and "deissler_eian" not in fits


@pytest.mark.parametrize(
    "text, message",
    [
        ("fit: {}", "config.yaml:1: fit: .*did you mean 'fits'"),
        ("fits:\n  a:\n    model: dean\n    varry: [x]", "config.yaml:4: .*did you mean 'vary'"),
        ("fits:\n  a: {model: dean, vary: [exponnet]}", "config.yaml:2: .*did you mean 'exponent'"),
        ("fits:\n  a: {model: dean, datasets: [coles]}", "coles is a plate"),
        ("fits:\n  a/b: {model: dean}", "a name may have"),
        ("fits:\n  nothing: null", "unknown fit"),
        ("models:\n  a: {geometry: pipe, formula: 1 / red}", "config.yaml:2: .*did you mean 're_d'"),
        ("models:\n  dean: {geometry: pipe, formula: 1 / re_d}", "already a model"),
    ],
)
def test_bad_config(text, message):
    Path("config.yaml").write_text(text)
    with pytest.raises(CompflowError, match=message):
        len(Study().fits)


@pytest.fixture
def added_to_the_checkout(monkeypatch):
    """A dataset beside the shipped ones that the credits do not name."""
    credits = folder._credits().replace("`oregon`", "")
    monkeypatch.setattr(folder, "_credits", lambda: credits)


def test_a_dataset_that_was_added_to_the_checkout_stays_out_of_other_studies(added_to_the_checkout):
    assert "oregon" not in Study().entries and "oregon" in Study(ROOT).entries


def test_such_a_dataset_can_still_be_named(added_to_the_checkout):
    assert len(compflow.load_dataset("oregon").table)
    Path("config.yaml").write_text("fits: {mine: {model: blasius, datasets: [oregon]}}")
    assert "oregon" in Study().entries
