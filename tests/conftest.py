"""The environment of every test of the program."""

import os
from pathlib import Path

import pytest

# Open MPI may run as root and on more ranks than cores, and keeps to this machine.
for name, value in {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMP_WAIT_POLICY": "passive",
}.items():
    os.environ.setdefault(name, value)
os.environ.pop("OMP_NUM_THREADS", None)

if "VAMBENCH" in os.environ:
    os.environ["VAMBENCH"] = str(Path(os.environ["VAMBENCH"]).resolve())


@pytest.fixture(scope="session", autouse=True)
def _program_is_named():
    if not os.access(os.environ.get("VAMBENCH", ""), os.X_OK):
        pytest.exit("set VAMBENCH to the program's path, or use tests/run.sh", returncode=2)
