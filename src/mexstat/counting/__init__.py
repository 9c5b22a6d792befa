"""The counting algorithms: one file for each construction, plus listing and inclusion-exclusion.

Nothing here knows a structure by name.
"""
