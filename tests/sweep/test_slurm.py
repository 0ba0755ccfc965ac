"""The scripts of jobs/ under a real SLURM."""

import os
import tempfile
from pathlib import Path

import pytest

from one_node_slurm import Cluster, wait_for
from sweep_support import ROOT, SMALL, attribute, closing_line, command, table, vambench

pytestmark = [
    pytest.mark.slurm,
    pytest.mark.skipif(
        os.environ.get("VAMBENCH_TEST_SLURM") != "1",
        reason="the SLURM tests start daemons, and run only with VAMBENCH_TEST_SLURM=1 (.ci/run)",
    ),
]

LONG = ["--sizes", "100x100", "--instances", 4000]
OFTEN = ["--checkpoint-every", 0.02]


@pytest.fixture(scope="module")
def slurm():
    # A short path, since a socket's name has a limit.
    with tempfile.TemporaryDirectory(dir="/tmp") as folder, Cluster(folder) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def long_digest(tmp_path_factory):
    path = tmp_path_factory.mktemp("long") / "whole.h5"
    return closing_line(vambench("sweep", *LONG, "-o", path, ranks=2))["digest"]


def submit(slurm, *words, **how):
    return slurm.run(ROOT / "jobs/submit.sh", *words, **how).split()


def log():
    return "".join(path.read_text() for path in sorted(Path().glob("slurm-*.out")))


def wait_for_checkpoint(name):
    wait_for(lambda: list(Path().glob(f"{name}.checkpoint/*.journal")), "a checkpoint")


def interrupt_and_requeue(slurm, job, name):
    """Sends the signal that --signal sends, and shortens the wait of a requeued job."""
    wait_for_checkpoint(name)
    slurm.run("scancel", "--batch", "--signal=USR1", job)
    assert slurm.wait(job, "PENDING") == "PENDING", log()
    assert attribute(name, "complete") == 0
    # Started within the second in which it ended, a job finds its credential revoked.
    slurm.run("scontrol", "update", f"JobId={job}", "StartTime=now+2")


@pytest.mark.parametrize(("ranks", "threads"), [(2, 1), (1, 2)])
def test_a_sweep_is_signalled_requeues_itself_and_resumes(slurm, long_digest, ranks, threads):
    shape = [f"--ntasks={ranks}", f"--cpus-per-task={threads}"]
    [job] = submit(slurm, *shape, "sweep", "my results.h5", *LONG, *OFTEN)
    interrupt_and_requeue(slurm, job, "my results.h5")
    assert slurm.wait(job) == "COMPLETED", log()

    assert attribute("my results.h5", "digest") == long_digest
    launches = table("my results.h5", "provenance")
    assert (launches["ranks"], launches["threads"]) == ([ranks] * 2, [threads] * 2)
    assert launches["slurm_job"] == [job] * 2
    assert log().index("verdict=stopped") < log().index("verdict=complete")


def test_a_cancelled_sweep_stays_cancelled(slurm):
    [job] = submit(slurm, "--ntasks=2", "--cpus-per-task=1", "sweep", "out.h5", *LONG, *OFTEN)
    wait_for_checkpoint("out.h5")
    slurm.run("scancel", job)
    assert slurm.wait(job, "PENDING") == "CANCELLED"
    assert "Requeueing" not in log()


def test_an_array_of_shards_is_merged_verified_and_reported(slurm, long_digest):
    array, merge = submit(slurm, "--ntasks=1", "shards", 2, "out", *LONG, *OFTEN)
    interrupt_and_requeue(slurm, f"{array}_1", "out/shard-1.h5")
    assert slurm.wait(merge) == "COMPLETED", log()
    assert attribute("out/results.h5", "digest") == long_digest
    assert sorted(table("out/results.h5", "provenance")["shard"]) == [0, 1, 1]
    assert "verdict=verified" in log()
    assert long_digest in Path("out/report/index.html").read_text()


def test_a_missing_shard_fails_the_merge_until_it_is_submitted(slurm, digest):
    _, merge = submit(slurm, "--ntasks=2", "--array=0,2", "shards", 3, "out", *SMALL)
    assert slurm.wait(merge) == "FAILED"
    assert "of shard 1/3" in log()
    no_report = {"VAMBENCH_REPORT": "true"}
    _, merge = submit(slurm, "--ntasks=2", "--array=1", "shards", 3, "out", *SMALL, env=no_report)
    assert slurm.wait(merge) == "COMPLETED", log()
    assert attribute("out/results.h5", "digest") == digest


def test_shards_left_over_from_another_seed_are_not_reported(slurm):
    Path("out").mkdir()
    for shard in range(2):
        vambench("sweep", *SMALL, "--shard", f"{shard}/2", "-o", f"out/shard-{shard}.h5")
    _, merge = submit(slurm, "--ntasks=1", "shards", 2, "out", *SMALL, "--seed", 99)
    assert slurm.wait(merge) == "FAILED"
    assert "seed" in Path(f"slurm-{merge}.out").read_text()
    assert not Path("out/report").exists()


def test_the_scaling_job_measures_ranks_and_threads_and_draws_the_report(slurm):
    sizes = ["--sizes", "50x50,300x300"]
    [job] = submit(slurm, "--nodes=1", "scaling", "out", *sizes, env={"REPEATS": "1"})
    assert slurm.wait(job) == "COMPLETED", log()
    points = set()
    for path in Path("out").glob("*.h5"):
        launch = table(path, "provenance")
        points.add((*launch["ranks"], *launch["threads"], table(path, "cases")["instances"][0]))
    assert points == {(1, 1, 4), (2, 1, 4), (1, 2, 4), (1, 1, 2)}
    assert "speedup" in Path("out/report/index.html").read_text().lower()


def test_the_wrong_mpi_plugin_writes_nothing(slurm):
    srun = ["srun", "--ntasks=2", "--mpi=none"]
    sweep = command("sweep", *SMALL, "-o", "out.h5")
    assert "Exited with exit code" in slurm.run(*srun, *sweep, check=False)
    # There Open MPI gives up by itself. An MPI that is unaware of SLURM starts single ranks.
    unaware = ["env", "-u", "SLURM_NODELIST", "-u", "SLURM_JOBID", "-u", "SLURM_STEP_ID"]
    printed = slurm.run(*srun, *unaware, *sweep, check=False)
    assert "2 tasks were launched, but each started as a separate one-rank job" in printed
    assert os.listdir() == []
