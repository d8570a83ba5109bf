"""Finished results to the sections of a page."""
