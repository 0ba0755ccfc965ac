"""Analysis of vambench result files."""
