"""The release, which an approved plan records."""

VERSION = "1.2.0"
