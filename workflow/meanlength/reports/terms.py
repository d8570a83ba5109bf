"""The abbreviations of the pages, explained in one place, since sections are read in any order."""

from markupsafe import Markup

from meanlength.reports import blocks

TERMS = {
    "AIC, AICc": "Akaike's information criterion, and its form for small samples. A lower value "
    "means a better model.",
    "CV": "The coefficient of variation: the standard deviation divided by the mean.",
    "Depletion": "The spawning of the stock, as a share of its unfished spawning. A lower value "
    "means a smaller stock.",
    "F, M, Z": "The rates of fishing mortality, natural mortality and total mortality, per year. "
    "Z is F plus M.",
    "FMSY": "The F that gives the maximum sustainable yield. The mean-length models use a proxy "
    "for it: the F that gives the target SPR. For a target of 30%, the proxy is called F30%.",
    "ICES": "The International Council for the Exploration of the Sea.",
    "LB-SPR": "The length-based SPR method, which uses the lengths of one year.",
    "Lc": "The length of full selection. All fish of this length or more are assumed to be equally "
    "easy to catch.",
    "Length-SRA": "A stock reduction analysis that uses the catch at length.",
    "Linf, K, t0": "The parameters of the von Bertalanffy growth curve: the asymptotic length, the "
    "growth rate, and the age at length zero.",
    "Lmat": "The length at which half of the fish are mature.",
    "ML, MLCR, MLeffort": "The three mean-length models. ML uses mean lengths alone, MLCR adds a "
    "catch rate (an index of abundance), and MLeffort adds fishing effort.",
    "Overfished, overfishing": "A stock is overfished when its depletion is below the limit. "
    "There is overfishing when a year's SPR is below the target. One can occur without the other.",
    "q": "Catchability. It converts abundance to the index, or effort to F.",
    "Selectivity": "How easily a fleet catches fish of each length. Flat selectivity stays high "
    "for the largest fish, and domed selectivity falls.",
    "SE, SD, σ": "SE is the standard error. SD and σ are the standard deviation.",
    "SPR": "The spawning potential ratio: the lifetime spawning of a fish under one year's "
    "fishing, as a share of its lifetime spawning without fishing.",
    "Steepness": "Recruitment at 20% of unfished spawning, as a share of unfished recruitment.",
}


def section() -> Markup:
    entries = (blocks.join(blocks.strong(f"{term}:"), text) for term, text in TERMS.items())
    return blocks.folded(
        blocks.join(blocks.heading("Terms"), blocks.bullets(entries)),
        "What the abbreviations mean.",
    )
