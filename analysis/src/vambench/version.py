"""The release, which is that of the vambench program."""

VERSION = "0.1.0"
