"""The table of lengths, in every layout."""
