"""Shared file systems. SMB and NFS are imitated by a preloaded library, after their manuals."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from helpers import BUILD, ROOT, content, done, finish, study, table, wait_for, wdm, write

PRELOAD = {
    "LD_PRELOAD": str(BUILD / "tests" / "libwdmsweep_faults.so"), "ASAN_OPTIONS":
    "verify_asan_link_order=0"}
ENDLESS = ("network: kl, requests: 50, seed: [1, 2, 3]",
           "include: [{load: 500, requests: 1e12, seed: 1}]")


def test_on_smb_a_run_starts_and_a_second_writer_is_kept_out(background):
    smb = {**PRELOAD, "FAULT_SMB": "1"}
    first = background("run", study(*ENDLESS), "-j", 2, env=smb)
    wait_for(lambda: done("study.h5") == 3)
    assert "state: running" in wdm("status", "study.h5", env=smb).out
    assert "is writing" in wdm("run", "study.yaml", env=smb, status=2).err
    first.send_signal(signal.SIGTERM)
    finish(first, 128 + signal.SIGTERM)
    assert len(table("study.h5")) == 3 and not os.path.exists("study.h5.lock")


READER = """
import subprocess, sys, wdmsweep
results = wdmsweep.load("study.h5", model="bic")
accepted = results.runs.accepted
subprocess.run([sys.argv[1], "run", "grown.yaml", "-o", "study.h5"], check=True, env={})
last = results.series.groupby("run").accepted.last()
assert list(last) == list(accepted) and list(last.index) == list(accepted.index)
assert results._file._successor and len(results.networks) == 1
"""


def test_on_nfs_a_stale_file_is_opened_again_and_rows_are_not_mixed():
    wdm("run", study("network: kl, model: [sp_c2, bic], seed: [3, 4]"))
    study("network: [isp, kl], model: bic, seed: [1, 4, 5]", name="grown.yaml")
    subprocess.run(
        [sys.executable, "-c", READER, BUILD / "wdmsweep"], check=True,
        env={**os.environ, **PRELOAD, "FAULT_STALE": "1", "PYTHONPATH": str(ROOT / "analysis")})


def test_a_repacked_file_resumes():
    wdm("run", study("network: kl, seed: [1, 2]"))
    subprocess.run(["h5repack", "-L", "study.h5", "packed.h5"], check=True)
    assert "1 run computed" in wdm("run", study("network: kl, seed: [1, 2, 3]"), "-o",
                                   "packed.h5").err
    wdm("run", "study.yaml")
    assert content("packed.h5") == content("study.h5")


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can be two users")
@pytest.mark.parametrize("lock_mode", [0o644, 0o600])
def test_a_colleague_resumes_after_a_kill_and_the_group_stays(background, lock_mode):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.chown(folder, 0, 4000)
        folder.chmod(0o775)
        program = shutil.copy(BUILD / "wdmsweep", folder)
        one, other = ({
            "user": user, "group": user, "extra_groups": [4000], "umask": 0o022, "cwd": folder,
            "program": program} for user in (4001, 4002))
        results = folder / "study.h5"
        wdm("run", study("network: kl, requests: 50", name=folder / "study.yaml"), **one)
        os.chown(results, -1, 4000)
        results.chmod(0o660)
        first = background("run", study(*ENDLESS, name=folder / "study.yaml"), "-j", 2, **one)
        wait_for(lambda: done(results) == 3)
        (folder / "study.h5.lock").chmod(lock_mode)
        assert "is writing" in wdm("run", "study.yaml", status=2, **other).err
        first.kill()
        finish(first, -signal.SIGKILL)
        assert "0 runs computed" in wdm("run", study(ENDLESS[0], name=folder / "study.yaml"),
                                        **other).err
        assert (results.stat().st_gid, results.stat().st_mode & 0o777) == (4000, 0o660)


def test_a_shard_whose_writer_is_alive_is_never_removed(background):
    path = study(*ENDLESS)
    os.chmod(write("bin/sbatch", "#!/bin/sh\necho 7\n"), 0o755)
    os.chmod(write("bin/squeue", "#!/bin/sh\n"), 0o755)  # a queue that hides everything
    hidden = {"PATH": f"{os.getcwd()}/bin"}
    wdm("submit", path, "--shards", 1, env=hidden)
    part = "study.h5.shards/part-0.h5"
    background("run", path, "--shard", "0/1", "-j", 2, "-o", part)
    wait_for(lambda: done(part) == 3)
    assert "still being written" in wdm("submit", path, "--shards", 1, env=hidden, status=2).err
    subprocess.run(["sh", "study.h5.shards/merge.sh"], check=True)
    assert done(part) == len(table("study.h5")) == 3
