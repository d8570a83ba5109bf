"""Selection, reference points, diagnostics and the comparison."""
