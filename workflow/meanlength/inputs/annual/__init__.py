"""The tables with one value a year or an age, such as the catch and the index."""
