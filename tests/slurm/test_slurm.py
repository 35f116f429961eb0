"""`submit` against the real Slurm that scripts/test-slurm starts."""

import re
import subprocess
from pathlib import Path

from helpers import content, done, study, table, wait_for, wdm, write


def slurm(*words):
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout


def submit(*words):
    return re.findall(r"job(?: array)? (\d+)", wdm("submit", "study.yaml", *words).out)


def drain():
    wait_for(lambda: not slurm("squeue", "--noheader"), 300)


def test_queued_jobs_run_the_study_as_it_was_submitted():
    write("ring.txt", "a b\nb c\nc a\n")
    study("network: [ring.txt, kl], seed: {from: 1, to: 10}")
    wdm("run", "study.yaml", "-o", "whole.h5")
    jobs = submit("--shards", 3, "-o", "100%j done.h5", "--", "--hold", "--cpus-per-task=1")
    assert "scancel" in wdm("submit", "study.yaml", "--shards", 3, "-o", "100%j done.h5",
                            status=2).err
    write("ring.txt", "edited meanwhile")
    write("study.yaml", "edited meanwhile")
    slurm("scontrol", "release", ",".join(jobs))
    drain()
    assert content("100%j done.h5") == content("whole.h5")
    assert "on 1 thread" in Path("100%j done.h5.shards/shard-2.log").read_text()


def test_after_scancel_only_what_is_missing_is_done():
    short = "network: kl, seed: {from: 1, to: 20}"
    study(short, "include: [{load: 500, requests: 1e12, seed: 1}]")
    array, merge = submit("--shards", 1, "--", "--cpus-per-task=2")
    wait_for(lambda: done("study.h5") == 20)
    slurm("scancel", merge, array)
    drain()
    assert len(table("study.h5")) == 0
    computed = table("study.h5.shards/part-0.h5").cpu_seconds

    study(short, "include: [{seed: 21}]")
    assert "1 shard of 4" in wdm("submit", "study.yaml", "--shards", 4).out
    drain()
    assert table("study.h5").cpu_seconds[:20].equals(computed)
    wdm("run", "study.yaml", "-o", "whole.h5")
    assert content("study.h5") == content("whole.h5")
    assert submit("--shards", 4) == []


def test_the_merge_job_saves_what_a_cancelled_array_finished():
    study("network: kl, seed: {from: 1, to: 20}", "include: [{load: 500, requests: 1e12, seed: 1}]")
    array, _ = submit("--shards", 1, "--", "--cpus-per-task=2")
    wait_for(lambda: done("study.h5") == 20)
    slurm("scancel", "--batch", "--signal=KILL", array)
    drain()
    assert len(table("study.h5")) == 20
    assert "1 run still missing" in Path("study.h5.shards/merge.log").read_text()
