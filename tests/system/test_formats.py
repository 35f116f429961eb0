"""Files of earlier and later releases, and files that users have added to."""

import io
import shutil

import h5py
import numpy as np
import pandas as pd
import pytest

import wdmsweep
from helpers import FIXTURES, content, study, table, wdm

TWO = "network: kl, model: [bic, sp_c2], requests: 900, fibers: 1, seed: "


def csv(path):
    process = wdm("summary", path, "--csv")
    return pd.read_csv(io.StringIO(process.out)), process.err


def without(path, *names):
    """Makes the file one of a release that did not have these columns."""
    with h5py.File(path, "r+") as file:
        for group in ("runs", "series", "retired/runs", "retired/series"):
            for name in set(names) & set(file[group]):
                del file[group][name]


def test_every_column_declares_its_role():
    wdm("run", study("network: kl"))
    with h5py.File("study.h5") as file:
        roles = {name: column.attrs["role"] for group in ("runs", "series")
                 for name, column in file[group].items()}
    assert [roles[name] for name in ("k", "accepted", "cpu_seconds", "host")] == [
        "parameter", "measure", "timing", "provenance"]
    assert set(roles.values()) == {"parameter", "measure", "timing", "provenance"}


def test_a_measure_that_older_runs_lack_is_missing_and_means_skip_it():
    wdm("run", study(TWO + "[1, 2]"))
    without("study.h5", "congested_arcs", "dimension_for")
    assert "4 runs computed" in wdm("run", study(TWO + "[1, 2, 3, 4]")).err
    runs = table("study.h5")
    assert list(runs.congested_arcs.isna()) == [True, True, False, False] * 2
    assert set(runs.dimension_for) == {"run"}
    printed, error = csv("study.h5")
    assert "congested_arcs is missing in 4 runs" in error
    with pytest.warns(wdmsweep.ResultsWarning, match="congested_arcs is missing in 4 runs"):
        summary = wdmsweep.load("study.h5").summary()
    assert printed.congested_arcs_mean[0] == summary.congested_arcs_mean[0] == np.mean(
        runs.congested_arcs[2:4])


def test_merge_compares_what_both_copies_hold_and_keeps_the_fuller():
    wdm("run", study(TWO + "[1, 2]"))
    without(shutil.copy("study.h5", "older.h5"), "mean_hops")
    wdm("merge", "-o", "all.h5", "older.h5", "study.h5")
    assert content("all.h5") == content("study.h5")


@pytest.mark.parametrize("order", [1, -1])
def test_merge_keeps_the_copy_with_fewer_unproven_requests(order):
    wdm("run", study(TWO + "[1, 2]"))
    with h5py.File(shutil.copy("study.h5", "weaker.h5"), "r+") as file:
        for group in ("runs", "series"):
            file[group]["unproven"][-1] = 2
            file[group]["accepted"][-1] -= 1
    error = wdm("merge", "-o", "all.h5", *["weaker.h5", "study.h5"][::order]).err
    assert "the copy with fewer is kept" in error
    assert content("all.h5") == content("study.h5")


def test_a_later_releases_columns_are_analysed_and_never_dropped():
    wdm("run", study(TWO + "[1, 2, 3, 4]"))
    with h5py.File("study.h5", "r+") as file:
        file["runs/grooming"] = np.array([b"on", b"off"] * 4)
        file["runs/grooming"].attrs["role"] = "parameter"
        for group in ("runs", "series"):
            file[group]["energy"] = np.arange(len(file[group]["blocking"]), dtype=float)
            file[group]["energy"].attrs.update(role="measure", unit="J", description="energy")
    printed, _ = csv("study.h5")
    results = wdmsweep.load("study.h5")
    assert list(printed.energy_mean) == list(results.summary().energy_mean) == [1, 2, 5, 6]
    assert results.axes == ["model", "grooming"] and "grooming" in wdm("summary", "study.h5").out
    assert wdmsweep.plot_series(results, "energy").axes[0].get_ylabel() == "Energy"
    before = content("study.h5")
    assert "later release" in wdm("run", "study.yaml", status=2).err
    assert "later release" in wdm("merge", "-o", "all.h5", "study.h5", status=2).err
    assert content("study.h5") == before


def test_format_1_gets_its_channels_from_its_networks_and_merges():
    shutil.copytree(FIXTURES / "format-1", ".", dirs_exist_ok=True)
    old = wdmsweep.load("golden.h5")
    assert list(old.runs.channels) == [
        16 * old.networks[key].arcs.fibers.sum() for key in old.runs.network_key]
    wdm("merge", "-o", "all.h5", "golden.h5")
    merged = table("all.h5")
    assert len(merged) == 20 and list(merged.channels[:12]) == list(old.runs.channels)
    assert set(merged.channels[12:]) == {42 * 16} and table("all.h5", "retired/runs").channels[0]


@pytest.mark.parametrize("add, words", [
    (lambda file: file["networks"].create_dataset("mine", data=[1]), "networks/mine"),
    (lambda file: file["inputs"].create_group("notes"), "inputs/notes"),
    (lambda file: next(iter(file["networks"].values())).attrs.create("by", "me"), "'by'"),
    (lambda file: next(iter(file["networks"].values()))["arcs"].create_dataset("x", data=1),
     "arcs/x"),
    (lambda file: file["series/blocking"].attrs.create("note", "odd"), "series/blocking"),
    (lambda file: file["retired"].attrs.create("note", "odd"), "retired")], ids=range(6))
def test_what_a_user_added_is_not_lost_and_does_not_hinder_reading(add, words):
    wdm("run", study("network: kl"))
    with h5py.File("study.h5", "r+") as file:
        add(file)
    assert words in wdm("run", study("network: kl, seed: 2"), status=2).err
    assert "kl" in wdm("summary", "study.h5").out and len(wdmsweep.load("study.h5").networks) == 1


def test_no_command_retires_a_whole_file_in_passing():
    wdm("run", study("network: isp", name="other.yaml"))
    wdm("run", study("network: kl, seed: [1, 2]"))
    assert "another study" in wdm("merge", "-o", "other.h5", "study.h5", status=2).err
    assert "output itself" in wdm("run", "study.yaml", "--done-in", "./study.h5", status=2).err
    study("network: kl, seed: [1, 2, 3, 4]")
    for shard in ("0/2", "1/2"):
        wdm("run", "study.yaml", "--shard", shard, "--done-in", "study.h5")
    wdm("merge", "-o", "study.h5", "study.shard-0-of-2.h5", "study.shard-1-of-2.h5")
    assert list(table("study.h5").seed) == [1, 2, 3, 4] and len(table("other.h5")) == 1
