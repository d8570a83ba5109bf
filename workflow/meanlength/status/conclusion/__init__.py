"""One calibrated estimate of SPR, and one word on overfishing. See docs/conclusion.md."""
