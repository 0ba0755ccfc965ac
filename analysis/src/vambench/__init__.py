"""Analysis of vambench result files. These names are the interface; the modules are private."""

from vambench.comparison import compare
from vambench.errors import InputError
from vambench.report import write_report
from vambench.results import Results, load, load_runs
from vambench.version import VERSION as __version__

__all__ = ["InputError", "Results", "__version__", "compare", "load", "load_runs", "write_report"]
