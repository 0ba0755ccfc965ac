"""A real one-node SLURM, started as root in namespaces of its own.

Its network has nothing but loopback, and all of its processes end with the namespaces' first one.
"""

import os
import socket
import subprocess
import time
from pathlib import Path

CPUS = 2
CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs={cpus} State=UNKNOWN
PartitionName=only Nodes=ALL Default=YES State=UP
"""

# getaddrinfo finds no IPv4 address, not even its own, on a host that has only 127.0.0.1.
START = """
ip link set lo up && ip address add 127.0.0.2/8 dev lo &&
mungekey --create --keyfile=munge.key &&
munged --force --key-file=$PWD/munge.key --socket=$PWD/munge.socket --pid-file=$PWD/munge.pid \
    --log-file=$PWD/munge.log --seed-file=$PWD/munge.seed || exit
slurmctld -D & slurmd -D & wait
"""


def wait_for(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return result


class Cluster:
    def __init__(self, folder):
        self.folder = Path(folder)
        host = socket.gethostname().split(".")[0]
        configuration = self.folder / "slurm.conf"
        configuration.write_text(CONFIGURATION.format(host=host, folder=folder, cpus=CPUS))
        self.env = {key: value for key, value in os.environ.items() if "SLURM_" not in key}
        self.env |= {"SLURM_CONF": str(configuration), "PATH": os.environ["PATH"] + ":/usr/sbin"}

    def __enter__(self):
        private = ["setpriv", "--pdeathsig", "KILL"]
        private += ["unshare", "--net", "--pid", "--mount-proc", "--kill-child"]
        with (self.folder / "daemons.log").open("w") as log:
            self.process = subprocess.Popen(
                [*private, "sh", "-c", START], cwd=self.folder, env=self.env, stdout=log, stderr=log
            )
        try:
            wait_for((self.folder / "slurmctld.pid").exists, "the controller", 30)
            wait_for(lambda: self.run("sinfo", "-ho%T", check=False) == "idle", "the node", 30)
        except BaseException:
            print((self.folder / "daemons.log").read_text())
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def run(self, *words, check=True, env=None):
        """Runs a command on the cluster's network, and returns what it printed."""
        inside = ["nsenter", f"--net=/proc/{self.process.pid}/ns/net"]
        result = subprocess.run(
            [*inside, *map(str, words)],
            env=self.env | (env or {}),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=120,
        )
        assert not check or result.returncode == 0, result.stdout
        return result.stdout.strip()

    def state(self, job):
        return self.run("squeue", "--noheader", "--states=all", f"--jobs={job}", "--format=%T")

    def wait(self, job, *states):
        """Waits until the job ends, or has one of `states`, and returns its state."""
        awaited = {"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", *states}
        return wait_for(lambda: {self.state(job)} & awaited, f"job {job}").pop()
