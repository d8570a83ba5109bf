"""stock.yaml and config/config.yaml to validated settings."""
