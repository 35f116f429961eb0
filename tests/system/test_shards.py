"""Shards, merging, and the jobs that submit would make."""

import itertools
import os
import shutil
import subprocess

import h5py
import pytest

from helpers import content, ids, study, table, wdm, write

MATRIX = "network: [kl, cost266tt], requests: [40, 400], seed: {from: 1, to: 15}"


@pytest.fixture
def parts():
    for shard in range(3):
        wdm("run", study(MATRIX), "--shard", f"{shard}/3")
    return [f"study.shard-{shard}-of-3.h5" for shard in range(3)]


def test_shards_are_even_and_merge_in_any_order_to_the_single_file(parts):
    assert [table(part).groupby(["network", "requests"]).size().tolist() for part in parts] == [
        [5] * 4] * 3
    assert "0 runs computed" in wdm("run", "study.yaml", "--shard", "1/3").err
    wdm("run", "study.yaml")
    for number, order in enumerate([*itertools.permutations(parts), [*parts, parts[0]]]):
        assert "missing" not in wdm("merge", "-o", f"{number}.h5", *order).err
        assert content(f"{number}.h5") == content("study.h5")


def test_merge_names_what_is_missing_and_keeps_what_the_output_holds(parts):
    error = wdm("merge", "-o", "all.h5", *parts[:2]).err
    first_missing = ids("study.yaml").index(table(parts[2]).id[0])
    assert "20 runs still missing" in error and f"run {first_missing}: network=kl" in error
    wdm("merge", "-o", "all.h5", parts[2])
    assert list(table("all.h5").id) == ids("study.yaml")


def test_merge_refuses_conflicts(parts):
    shutil.copy(parts[0], "edited.h5")
    with h5py.File("edited.h5", "r+") as file:
        file["series/accepted"][0] += 1
    assert table(parts[0]).id[0] in wdm("merge", "-o", "all.h5", *parts, "edited.h5", status=2).err
    wdm("run", study("network: kl", name="other.yaml"))
    assert "different studies" in wdm("merge", "-o", "all.h5", *parts, "other.h5", status=2).err
    assert not os.path.exists("all.h5")


def test_a_shard_may_be_empty():
    path = study("network: kl, requests: 10")
    for shard in range(2):
        wdm("run", path, "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    wdm("merge", "-o", "all.h5", "1.h5", "0.h5")
    assert len(table("1.h5")) == 0 and len(table("all.h5")) == 1


def test_a_dry_run_shows_the_jobs_and_changes_nothing():
    shown = wdm("submit", study(MATRIX), "--shards", 4, "--at-once", 2, "--dry-run", "--",
                "--time=5", "--comment", "two words").out
    assert "--time=5 --comment 'two words' '--array=0-3%2'" in shown and "afterany" in shown
    assert os.listdir() == ["study.yaml"]
    assert "--shards" in wdm("submit", "study.yaml", "--shards", 2, "--", "-a", "1", status=2).err


def test_names_stay_text_in_job_scripts_csv_and_hdf5():
    write("net.yaml", "name: '=SUM(1,\"a/../b\")'\nlinks: [[a, b]]")
    study("network: net.yaml, requests: 5")
    os.chmod(write("bin/sbatch", "#!/bin/sh\necho 7\n"), 0o755)
    output = "it's $(touch made) `touch made`; %j\n.h5"
    wdm("submit", "study.yaml", "--shards", 1, "-o", output,
        env={"PATH": f"{os.getcwd()}/bin:{os.environ['PATH']}"})
    for script in ("array.sh", "merge.sh"):
        subprocess.run(["bash", f"{output}.shards/{script}"], check=True,
                       env={**os.environ, "SLURM_ARRAY_TASK_ID": "0"})
    assert not os.path.exists("made") and not os.path.exists(f"{output}.shards/made")
    assert table(output).network.item() == '=SUM(1,"a/../b")'
    with h5py.File(output) as file:
        assert [group.attrs["name"] for group in file["networks"].values()] == ['=SUM(1,"a/../b")']
    assert '\n"\'=SUM(1,""a/../b"")",bic' in wdm("summary", output, "--csv").out
