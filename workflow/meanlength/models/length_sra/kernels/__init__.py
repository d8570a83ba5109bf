"""The compiled parts of Length-SRA."""
