"""Comparing our counts with files and with the user's download of the OEIS."""
