"""Each table, sentence and JSON object, defined once for pages, commands, reports and the Python API.

JSON keys are a promise: add to them, and never rename or remove one.
"""
