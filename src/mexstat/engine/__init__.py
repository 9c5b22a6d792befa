"""Plans, lists, samples and verifies, and checks formulas against counts, for any construction."""
