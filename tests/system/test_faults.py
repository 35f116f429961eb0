"""Kills, signals, full disks, second writers and files that are not ours."""

import os
import random
import resource
import shutil
import signal
import time
from pathlib import Path

import h5py
import pytest

from helpers import (BUILD, FIXTURES, content, done, finish, study, table, wait_for, wdm, write)

#: Set WDMSWEEP_KILLS for a longer trial.
KILLS = int(os.environ.get("WDMSWEEP_KILLS", 12))
MANY = "network: [kl, isp], requests: 100, seed: {from: 1, to: 400}"
#: The short runs come second, and finish while the long one holds one thread.
ENDLESS = ("network: kl, requests: 50, seed: {from: 1, to: 20}",
           "include: [{load: 500, requests: 1e12, seed: 1}]")
PRELOAD = {"LD_PRELOAD": str(BUILD / "tests" / "libwdmsweep_faults.so")}
NO_LOCKS = {**PRELOAD, "FAULT_NO_LOCKS": "1"}


def timed(*words):
    began = time.monotonic()
    wdm(*words)
    return time.monotonic() - began


def kill_after(process, seconds):
    time.sleep(seconds)
    process.kill()
    process.communicate()
    return process.returncode == -signal.SIGKILL


def journalled_ids():
    """Read without the program: the ids of the frames that are complete."""
    journal = Path("study.h5.journal")
    rest = journal.read_bytes().partition(b"\n\n")[2] if journal.exists() else b""
    found = set()
    while len(rest) >= 16 + (length := int.from_bytes(rest[4:8], "little")):
        found.add((rest[23:15:-1] + rest[31:23:-1]).hex())
        rest = rest[16 + length:]
    return found


def test_sigkill_at_any_moment_loses_no_journalled_run(background):
    path, chance, killed = study(MANY), random.Random(1), 0
    duration = timed("run", path, "-o", "whole.h5")
    expected = content("whole.h5")
    while killed < KILLS:
        safe = set()
        for _ in range(3):
            killed += kill_after(background("run", path), chance.uniform(0, duration))
            stored = journalled_ids()
            if os.path.exists("study.h5"):
                assert content("study.h5").keys() == expected.keys()
                stored |= set(table("study.h5").id)
            assert stored >= safe
            safe = stored
        assert f"{800 - len(safe)} to do" in wdm("run", path).err
        assert content("study.h5") == expected
        assert sorted(os.listdir()) == ["study.h5", "study.yaml", "whole.h5"]
        os.remove("study.h5")


def test_sigkill_during_a_merge_leaves_the_output_absent_or_whole(background):
    path, chance, killed = study(MANY), random.Random(2), 0
    for shard in range(2):
        wdm("run", path, "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    duration = timed("merge", "-o", "whole.h5", "0.h5", "1.h5")
    while killed < KILLS // 2:
        killed += kill_after(background("merge", "-o", "all.h5", "0.h5", "1.h5"),
                             chance.uniform(0, duration))
        if not os.path.exists("all.h5"):
            wdm("merge", "-o", "all.h5", "0.h5", "1.h5")
        assert content("all.h5") == content("whole.h5")
        os.remove("all.h5")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_a_run_that_would_never_end_and_publishes(background, number):
    process = background("run", study(*ENDLESS), "-j", 2)
    wait_for(lambda: done("study.h5") == 20)
    process.send_signal(number)
    assert "same command" in finish(process, 128 + number).err
    assert len(table("study.h5")) == 20
    assert sorted(os.listdir()) == ["study.h5", "study.yaml"]


@pytest.mark.parametrize("env", [{}, NO_LOCKS], ids=["flock", "no locks"])
def test_one_writer_at_a_time_and_any_number_of_readers(background, env):
    first = background("run", study(*ENDLESS), "-j", 2, env=env)
    wait_for(lambda: done("study.h5") == 20)
    assert f"process {first.pid}" in wdm("run", "study.yaml", env=env, status=2).err
    assert "running, process" in wdm("status", "study.h5", env=env).out
    assert ",20," in wdm("summary", "study.h5", "--csv", env=env).out
    wait_for(lambda: len(table("study.h5")) == 20)  # published in the middle of the sweep
    kill_after(first, 0)
    assert "not running" in wdm("status", "study.h5").out
    assert "0 runs computed" in wdm("run", study(ENDLESS[0]), env=env).err


def test_a_lock_from_another_host_counts_only_while_it_beats(background):
    write("study.h5.lock", "7 elsewhere 1\n")
    process = background("run", study("network: kl"))
    beats = iter(range(2, 10**9))
    with open("study.h5.lock", "r+b") as lock:  # in place, as a writer does: it is never empty
        wait_for(lambda: os.pwrite(lock.fileno(), b"7 elsewhere %d\n" % next(beats), 0)
                 and process.poll() is not None)
    assert "is writing this file" in finish(process, 2).err
    assert "1 run computed" in wdm("run", "study.yaml").err


@pytest.mark.parametrize("file, at", [(".journal", 1), (".journal", 9), (".scratch", 3),
                                      (".tmp", 1), (".tmp", 30), (".tmp", 90), (".lock", 1)])
def test_a_full_disk_is_reported_and_the_sweep_resumes(file, at):
    wdm("run", study("network: kl, requests: 50, seed: {from: 1, to: 5}"))
    before = table("study.h5")
    path = study("network: kl, requests: 50, seed: {from: 1, to: 30}")
    env = {**PRELOAD, "FAULT_FULL_FILE": file, "FAULT_FULL_AT": str(at)}
    assert "No space left on device" in wdm("run", path, env=env, status=1).err.splitlines()[-1]
    assert table("study.h5").equals(before)
    assert not os.path.exists("study.h5.tmp")
    wdm("run", path)
    wdm("run", path, "-o", "whole.h5")
    assert content("study.h5") == content("whole.h5")


def test_a_file_size_limit_is_a_failed_write():
    path = study(MANY)
    error = wdm("run", path, status=1, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (400_000, 400_000))).err
    assert "File too large" in error
    kept = done("study.h5")
    assert kept > 100 and f"{800 - kept} runs computed" in wdm("run", path).err


@pytest.mark.parametrize("output", ["absent/out.h5", ".", "study.yaml/out.h5", "/proc/x/out.h5"])
def test_an_unwritable_output_is_found_before_any_work(output):
    assert output in wdm("run", study(*ENDLESS), "-o", output, status=2).err


def edited(change):
    def make():
        wdm("run", "study.yaml")
        with h5py.File("study.h5", "r+") as file:
            change(file)
    return make


def truncated():
    wdm("run", "study.yaml")
    os.truncate("study.h5", os.path.getsize("study.h5") // 2)


def bit_flipped():
    wdm("run", "study.yaml")
    with h5py.File("study.h5") as file:
        offset = file["series/blocking"].id.get_chunk_info(0).byte_offset
    data = bytearray(Path("study.h5").read_bytes())
    data[offset + 3] ^= 1
    write("study.h5", bytes(data))


@pytest.mark.parametrize("make, words", [
    (lambda: write("study.h5", "my thesis"), "not an HDF5"),
    (lambda: h5py.File("study.h5", "w").close(), "not a wdmsweep results file"),
    (lambda: write("study.h5.journal", "my diary"), "not a wdmsweep journal"),
    (edited(lambda file: file.attrs.modify("format_version", 3)), "newer"),
    (edited(lambda file: file.create_dataset("runs/mine", data=[1])), "runs/mine"),
    (edited(lambda file: file.pop("series/accepted")), "damaged"),
    (truncated, "damaged"), (bit_flipped, "damaged")])
def test_a_file_that_is_not_wholly_ours_is_never_overwritten(make, words):
    study("network: kl")
    make()
    before = {path: path.read_bytes() for path in Path().glob("study.h5*")}
    assert words in wdm("run", study("network: kl, seed: [1, 2]"), status=2).err
    assert {path: path.read_bytes() for path in Path().glob("study.h5*")} == before


def test_damage_inside_a_journal_is_reported_and_costs_only_its_run():
    shutil.copytree(FIXTURES / "format-1", ".", dirs_exist_ok=True)
    data = bytearray(Path("golden.h5.journal").read_bytes())
    data[len(data) // 2] ^= 1
    write("golden.h5.journal", bytes(data))
    error = wdm("run", FIXTURES / "studies" / "golden.yaml").err
    assert "damaged in 1 place" in error and "1 run computed" in error
    assert Path("golden.h5.journal.damaged").read_bytes() == data
