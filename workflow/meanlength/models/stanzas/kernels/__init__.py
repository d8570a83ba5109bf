"""The compiled parts of ML and MLCR. They allocate nothing: `layout` makes their arrays."""
