"""From a stock's tables to Lc, its length composition and its annual series."""
