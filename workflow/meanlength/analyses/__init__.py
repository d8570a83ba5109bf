"""What stands beside the verdict: equilibrium methods, Length-SRA and complexes."""
