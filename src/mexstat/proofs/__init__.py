"""The rules of proof, one in each module, with their verdict and certificate."""
