"""The workflow from end to end, on generated alignments in a folder whose name has a blank."""

import csv
import gzip
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
TAXA = ["Alder", "Birch", "Cedar", "Elm", "Fir", "Ginkgo", "Hazel", "O'Brien|1"]
GENES = ["one", "two", "three"]


def evolve(sequence, taxa, rng):
    """Along the balanced tree of the taxa."""
    sequence = "".join(rng.choice("ACGT") if rng.random() < 0.08 else site for site in sequence)
    if len(taxa) == 1:
        return {taxa[0]: sequence}
    return evolve(sequence, taxa[: len(taxa) // 2], rng) | evolve(sequence, taxa[len(taxa) // 2 :], rng)


def prepare(folder):
    rng = random.Random(1)
    (folder / "my genes").mkdir(parents=True)
    genes = {name: evolve("ACGT" * 60, TAXA, rng) for name in GENES} | {"tiny": evolve("ACGT" * 9, TAXA[:3], rng)}
    genes["two"]["Elm"] = "-" * 200 + genes["two"]["Elm"][200:]
    for name, gene in genes.items():
        (folder / f"my genes/{name}.fa").write_text("".join(f">{taxon}\n{row}\n" for taxon, row in gene.items()))
    (folder / "my genes/notes.txt").write_text("not an alignment")
    (folder / "true tree.nwk").write_text("(((Alder,Birch),(Cedar,Elm)),((Fir,Ginkgo),(Hazel,'O''Brien|1')));")
    (folder / "config.yaml").write_text("out: my run\nalignments: my genes\nreference: true tree.nwk\nreplicates: 8\n")
    snakefile = ROOT / "scripts/workflow/Snakefile"
    return [sys.executable, "-m", "snakemake", "-s", snakefile, "--cores", "2", "--configfile", folder / "config.yaml"]


def kill_halfway(command, run):
    """Returns when each finished gene's trees were written."""
    process = subprocess.Popen(command, start_new_session=True)
    while not (swept := list(run.glob("parts/*/*.json"))):
        assert process.poll() is None, "the workflow ended before it could be killed"
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    assert not (run / "comparison").exists()
    finished = [run / "trees" / part.parent.name / f"{part.stem}.nwk.gz" for part in swept]
    return {path: path.stat().st_mtime_ns for path in finished}


def test_from_alignments_to_figures_with_an_interruption(tmp_path):
    command, run = prepare(tmp_path / "a study"), tmp_path / "a study/my run"
    finished = kill_halfway(command, run)
    subprocess.run(command, check=True)
    assert {path: path.stat().st_mtime_ns for path in finished} == finished

    with (run / "genes.tsv").open() as table:
        rows = {row["gene"]: row for row in csv.DictReader(table, delimiter="\t")}
    assert rows["tiny"]["status"].startswith("too small")
    assert (rows["two"]["left_out"], rows["two"]["type"]) == ("'Elm'", "DNA")
    assert (run / "comparison/recovery.png").stat().st_size > 10_000

    for criterion in ("likelihood", "parsimony"):
        assert gzip.decompress((run / f"trees/{criterion}/one.nwk.gz").read_bytes()).count(b"'O''Brien|1'") == 8
        merged, whole = run / "study" / criterion, tmp_path / criterion
        study = ["study", "--trees", run / "trees" / criterion, "--reference", run.parent / "true tree.nwk"]
        subprocess.run([ROOT / "target/release/mpc-experiments", *study, "--out", whole], check=True)
        files = [
            {path.name: path.read_bytes() for path in folder.glob("[!.]*") if path.stem != "timings"}
            for folder in (merged, whole)
        ]
        assert files[0] == files[1]
        with (merged / "recovery.csv").open() as table:
            shown = [row for row in csv.DictReader(table) if (row["alpha"], row["method"]) == ("0.1", "multipolar")]
        assert len(shown) == len(GENES) and all(row["correct"] == row["reference_splits"] for row in shown)
