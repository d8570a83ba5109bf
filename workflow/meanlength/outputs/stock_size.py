"""What pages, figures and the terminal say wherever they show the size of a stock."""

DEPLETION_MEANS = "Depletion is the spawning of the stock, as a share of its unfished spawning"
LITTLE_SKILL = "The method has little skill for depletion, so use it only as a rough guide."
SIZE_UNKNOWN = "The size of the stock is unknown, so it may be overfished (depleted)."
