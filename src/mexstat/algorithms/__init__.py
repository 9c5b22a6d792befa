"""The algorithms that serve any construction: listing, inclusion-exclusion, and the sweeps."""
