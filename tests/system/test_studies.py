"""Study files as people write them, and as they get them wrong."""

import re

import pytest

from helpers import ids, planned, study, wdm, write

PLAIN = """# Étude
matrix:
  network: [nsfnet]
  protection: node_disjoint
  conversion: {central: 2}
  unidirectional_ratio: [0, 0.007]
  seed: [9, 10]
  requests: 1000
"""


def values(path, name):
    return [re.search(rf"\b{name}=(\S+)", run[2])[1] for run in planned(path)]


@pytest.mark.parametrize("text", [
    *(PLAIN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
    PLAIN.replace("\n", "\r\n"), PLAIN.replace("\n", "\r"), PLAIN.upper(), f"---\n{PLAIN}...\n",
    f"{PLAIN}---\n", PLAIN.replace("0.007", "0.7%"), PLAIN.replace("1000", "1e3"),
    PLAIN.replace("[9, 10]", "[09, 010]"), PLAIN.replace("[9, 10]", "{from: 9, to: 10}"),
    PLAIN.replace("[0, 0.007]", "{from: 0, to: 0.7%, step: 0.7%}"), PLAIN.replace("_d", "-d"),
    PLAIN.replace("requests: 1000", "<<: [&a {requests: 1000}, *a, {requests: 5, seed: 4}]"),
    PLAIN + "  wavelengths: 16\n  lightpaths: 1084\n  sample_every: 84\n  k: [1, 2]\nexclude:\n",
], ids=range(18))
def test_spellings_give_the_same_runs(text):
    assert ids(write("other.yaml", text)) == ids(write("plain.yaml", PLAIN))


def test_the_last_axis_varies_fastest_then_exclude_and_include_apply():
    path = study("seed: [2, 1], network: [kl, isp], model: [bic, ksp], k: [1, 2]",
                 "exclude: [{network: isp, seed: {from: 2, to: 9}}, {k: 2, seed: 1}]\n"
                 "include: [{seed: 5, network: kl, k: 3}]")
    assert [" ".join(re.findall(r"\b(?:network|model|seed|k)=(\S+)", run[2]))
            for run in planned(path)] == [
        "kl bic 2", "kl ksp 2 1", "kl ksp 2 2", "kl bic 1", "kl ksp 1 1", "isp bic 1",
        "isp ksp 1 1", "kl bic 5", "kl ksp 5 3"]


def test_ranges_include_their_ends_and_meet_listed_values():
    path = study("network: kl, load: [{from: 0.1, to: 0.4, step: 0.1}, 0.3, incremental]")
    assert values(path, "load") == ["0.1", "0.2", "0.3", "0.4", "incremental"]
    assert values(path, "warmup") == ["1", "2", "3", "4", "0"]


def test_placements_show_short_labels_and_can_be_excluded_by_them():
    path = study("network: kl, conversion: [none, full, {nodes: all}, {degree: [1, 2], range: 1}, "
                 "{nodes: [2, 1]}, {nodes: [1, 2]}, {random: 3, name: some}, "
                 "{nodes: {1: full, 2: {table: {0: [2, 1]}}}}]",
                 "exclude: {conversion: 'degree:2/range:1'}")
    assert values(path, "conversion") == ["none", "full", "degree:1/range:1", "nodes:1,2", "some",
                                          "nodes:1,2/table:0>1+2"]


@pytest.mark.parametrize("lines, line, words", [
    ("  modle: bic", 3, "did you mean 'model'"),
    ("  model: bik", 3, "did you mean 'bic'"),
    ("  model: bic, sp_c1", 3, "[brackets]"),
    ("  seed: 1\n  seed: 2", 4, "repeated"),
    ("  seed: 1\n  Seed: 2", 4, "repeated"),
    ("  seed: []", 3, "no value"),
    ("  seed:\n  requests: 5", 3, "no value"),
    ("  seed: {from: 5, to: 1}", 3, "empty"),
    ("  seed: {from: 1, to: 5, step: 0}", 3, "out of range"),
    ("  seed: -1", 3, "out of range"),
    ("  seed: 18446744073709551616", 3, "out of range"),
    ("  seed: {from: 0, to: 18446744073709551615}", 3, "limit"),
    ("  seed: {from: 1, to: 1e4}\n  requests: {from: 1, to: 1e4}", 2, "limit of 10000000 runs"),
    ("  requests: 1.5", 3, "whole number"),
    ("  requests: 1e9\n  sample_every: 1", 4, "samples"),
    ("  wavelengths: 5000", 3, "1 to 1024"),
    ("  lightpaths: 1e9", 3, "1000 fibers"),
    ("  unidirectional_ratio: 0,05", 3, "(0.05)"),
    ("  unidirectional_ratio: [0, 0,05]", 3, "decimal comma"),
    ("  unidirectional_ratio: 5", 3, "100%"),
    ("  load: [1,5, 2,5]", 3, "decimal comma"),
    ("  load: 10, 20, 30", 3, "[10, 20, 30]"),
    ("  load: 0", 3, "out of range"),
    ("  conversion: {central: 99}", 3, "99 converters on 15 nodes"),
    ("  conversion: {nodes: [1, 151]}", 3, "no node '151'"),
    ("  conversion: {nodes: all, table: {0: [16]}}", 3, "wavelength 16"),
    ("  conversion: {range: 1}", 3, "where the converters are"),
    ("  conversion: [{central: 1, name: a}, {central: 2, name: a}]", 3, "both show as 'a'"),
    ("  model: ksp\n  path_order: km", 4, "length of every link"),
    ("  model: wlcr\n  k: 1\n  protection: node_disjoint", 5, "set k to 2"),
    ("\tseed: 1", 3, "tab"),
    ("---\nmatrix: {network: kl}", 4, "second document"),
    ("name: 'open\ninclude: []", 3, "quote"),
    ("name: \"open\ninclude: []", 3, "quote"),
    ("seed: 4", 3, "under 'matrix:'"),
    ("exclude: [{modl: bic}]", 3, "did you mean 'model'"),
    ("exclude: [{model: bic}]", 3, "every run is excluded"),
    ("include: [{network: nsfnett}]", 3, "did you mean 'nsfnet'"),
    ("include: [{network: nets/gone.gml}]", 3, "nets/gone.gml"),
    ("include: &loop [*loop]", 3, "alias"),
    ("include: " + "[" * 5000 + "]" * 5000, 3, "nested"),
    ("include: [&a0 [x, x], " + ", ".join(f"&a{i + 1} [*a{i}, *a{i}]" for i in range(40)) + "]", 3,
     "aliases"),
], ids=lambda value: str(value)[:30])
def test_a_mistake_gets_its_line_cause_and_remedy(lines, line, words):
    error = wdm("run", write("s.yaml", f"matrix:\n  network: kl\n{lines}\n"), status=2).err
    assert f"s.yaml:{line}: " in error and words in error and "; " in error


@pytest.mark.parametrize("text", ["", ",", "{matrix: {network: kl}},", "- a", b"\x00\x01\x02\xff",
                                  "matrix: {seed: 1}", "#" * 2**25 + "\n", "[" + "1," * 4_000_000],
                         ids=range(8))
def test_what_is_no_study_is_refused(text):
    assert "s.yaml" in wdm("plan", write("s.yaml", text), status=2).err


@pytest.mark.parametrize("matrix, rest, words", [
    ("network: kl", "exclude: [{model: ksp}]", "study.yaml:2: this exclude matches no run"),
    ("network: kl", "include: [{seed: 1}]", "adds no run"),
    ("network: kl, k: 5", "", "k has no effect"),
    ("network: kl, fibers: 2, lightpaths: 9", "", "lightpaths has no effect"),
    ("network: tail.txt, protection: link_disjoint", "", "a and d; b and d; c and d")])
def test_a_setting_without_effect_gets_a_warning(matrix, rest, words):
    write("tail.txt", "a b\nb c\nc a\nc d\n")
    assert words in wdm("plan", study(matrix, rest)).err


def test_two_networks_cannot_share_a_name():
    write("a/net.txt", "1 2\n")
    write("b/net.txt", "1 3\n")
    assert "both named 'net'" in wdm("plan", study("network: [a/net.txt, b/net.txt]"), status=2).err
