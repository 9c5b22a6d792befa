"""Costs, limits, progress and executors."""
