"""What the rules call: read files, call the layers below, write files."""
