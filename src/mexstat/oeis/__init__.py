"""Comparing counts with files: the user's download of the OEIS, b-files, and our own exports."""
