"""Results as plain values, for `--json` and the Python API. The keys are a promise: add, and never rename."""
