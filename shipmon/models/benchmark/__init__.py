"""Judging every model on the same records: held-out predictions, and what is made of their errors."""
