"""The command that makes a result file again."""

import shlex

from vambench.resultfile import ResultFile

# Options that concern one launch, not the experiment, and whether each takes a value.
_OF_A_LAUNCH = {"-o": True, "--output": True, "--shard": True, "--resume": False, "--force": False}


def reproducing_command(file: ResultFile) -> str:
    """The first launch's command, for the whole experiment and into a new file.

    Empty if the file records no launch.
    """
    if file.provenance.empty:
        return ""
    first = file.provenance.iloc[0]
    try:
        recorded = shlex.split(first["command"])
    except ValueError:
        return str(first["command"])
    kept = []
    arguments = iter(recorded[1:])
    for argument in arguments:
        name, equals, _ = argument.partition("=")
        if argument == "--":
            kept += [argument, *arguments]
        elif (option := _launch_option(name)) is None:
            kept.append(argument)
        elif _OF_A_LAUNCH[option] and not equals and not _is_glued(name):
            next(arguments, None)
    launcher = ["mpirun", "-n", str(first["ranks"])] if first["ranks"] > 1 else []
    if launcher and first["threads"] > 1:
        launcher += ["--bind-to", "none"]
    return shlex.join([*launcher, "vambench", *kept[:1], "-o", "again.h5", *kept[1:]])


def _is_glued(argument: str) -> bool:
    return argument.startswith("-o") and argument != "-o"


def _launch_option(name: str) -> str | None:
    """The program takes `-oFILE`, and any unambiguous start of a long option."""
    if name.startswith("-o"):
        return "-o"
    if name.startswith("--"):
        return next((option for option in _OF_A_LAUNCH if option.startswith(name)), None)
    return None
