"""The files of Stock Synthesis and of the Beaufort Assessment Model."""
