"""Plotly figures of service results."""
