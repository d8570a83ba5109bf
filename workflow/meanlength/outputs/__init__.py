"""The result files: their typed rows, their text form, and views that read them back."""
