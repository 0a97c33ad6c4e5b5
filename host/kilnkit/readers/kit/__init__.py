"""The kit's own log, as docs/log-format.md describes it."""
