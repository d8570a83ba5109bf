"""How every result came to be, and whether it still holds."""
