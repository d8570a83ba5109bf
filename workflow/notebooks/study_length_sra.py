# %%
from meanlength.outputs.results import Results
from meanlength.reports import blocks, provenance
from meanlength.reports.blocks import show

# %% tags=["parameters"]
workspace = "."

# %%
results = Results(workspace, "studies/length-sra")
replicates = results.json("study")["replicates"]
designs, fits = results.csv("designs"), results.csv("fits")
PARAMETERS = {
    "r0": "R0",
    "rinit": "Rinit",
    "kappa": "kappa",
    "depletion": "Depletion",
    "yield_target": "Yield at SPR 40%",
    "u_target": "Rate at SPR 40%",
    "q": "q",
}
SHARES = {
    "converged": "Converged",
    "on_bound": "On a bound",
    "capped": "Cap reached",
    "covered": "Interval contains the truth",
}
# What the paper's text says of its Figures 1 and 2. It prints no table of them.
PAPER = {
    "r0": "Too high in CC, CO, VC and VO; too low in CR and VR",
    "rinit": "Too low in all",
    "kappa": "Slightly high in all",
    "depletion": "Too low in all",
    "yield_target": "Too low in all but CC",
    "u_target": "Within 7.1% in all",
    "q": "Too high, most of all in VC, CR and VR",
}


def table(rows, caption, source, **options):
    source = f"{results.folder}/{source}.csv"
    return blocks.table(rows, caption, simulated=True, source=source, **options)


def errors_of(design):
    return designs[designs["design"] == design]


def medians(errors, design, caption, source="designs"):
    wide = errors.pivot_table("median_error", "scenario", "parameter", sort=False)
    shares = fits[fits["design"] == design].set_index("scenario")
    return table(
        wide.join(shares["on_bound"]).reset_index(),
        f"Median relative error {caption}, and the share of fits on a bound.",
        source,
        columns={"scenario": "Scenario"} | PARAMETERS | {"on_bound": "On a bound"},
        formats=dict.fromkeys(PARAMETERS, "+z.0%") | {"on_bound": ".0%"},
    )


def span(design, parameter):
    errors = errors_of(design).query("parameter == @parameter")["median_error"]
    return f"{errors.min():+z.0%} to {errors.max():+z.0%}".replace("-", "−")


show(
    blocks.title(
        "Length-SRA under six histories of fishing",
        "The simulation study of Wor, van Poorten, Licandeo and Walters (2017)",
    ),
    blocks.note(
        f"All data on this page are simulated. Replicates of each scenario: {replicates}. The "
        "paper has 200.",
        "simulated",
    ),
    blocks.note(
        "Length-SRA is a stock reduction analysis that uses the catch at length. With the values "
        "in the authors' program, the median error in unfished recruitment (R0) is "
        f"{span('program', 'r0')} across the scenarios, and in depletion "
        f"{span('program', 'depletion')}. With the values printed in their paper, the median "
        f"error is {span('printed', 'r0')} in R0 and {span('printed', 'depletion')} in depletion."
    ),
    blocks.heading("Design"),
    blocks.paragraph(
        "Each stock has 20 unfished years, then 30 years of catch at length and an index. The "
        "first letter of a scenario gives its selectivity: constant (C) or varying (V). The "
        "second letter gives the history of fishing: a rise and a fall (C, contrast), a steady "
        "rise (O, one-way trip), or a rise to a plateau (R, ramp). Every fit is the best of ten "
        "searches, whose starting values do not use the truth. No fit is left out. An error is "
        "(estimate − truth) / truth. For a quantity that changes over time, the last year is "
        "used. Rinit is the initial recruitment, kappa is the compensation ratio, q is "
        "catchability, and SPR is the spawning potential ratio. Depletion is spawning biomass "
        "divided by its unfished level."
    ),
    blocks.paragraph(
        "The paper differs from the program that its authors used in the same month. The program "
        "has 20 ages instead of 10, faster growth, a noisier index, a bias correction, a looser "
        "penalty on recruitment and a prior on q that is centred on the truth. Both designs are "
        "run here. The file summary.csv holds the program's design, because the printed design "
        "fails."
    ),
)

# %%
show(
    blocks.heading("The authors' program"),
    medians(errors_of("program"), "program", "under the program's design", "summary"),
    blocks.figure(results.figure("errors_program")),
    blocks.figure(results.figure("vulnerability")),
    table(
        fits[fits["design"] == "program"],
        "Shares of the fits. The interval is the 95% interval of the last year's depletion.",
        "fits",
        columns={"scenario": "Scenario"} | SHARES,
        formats=dict.fromkeys(SHARES, ".0%"),
    ),
)

# %%
show(
    blocks.heading("The paper as printed"),
    blocks.paragraph(
        "At the paper's growth rate, its plus group at age 10 holds much of the biomass. The "
        "model scales that group up from a single cohort, so an unfished stock varies widely with "
        "small changes in recruitment. That is the likely reason why a huge, barely fished stock "
        "fits better than the true one. The fit moves towards the upper bound of Rinit or R0. The "
        "size of those errors is set by the bound. Two more designs test this: one moves the plus "
        "group to age 20, and the other adds the program's prior on q."
    ),
    medians(errors_of("printed"), "printed", "under the printed design"),
    blocks.figure(results.figure("errors_printed")),
    medians(errors_of("printed_20_ages"), "printed_20_ages", "as printed, but with 20 ages"),
    medians(errors_of("printed_q_prior"), "printed_q_prior", "as printed, but with a prior on q"),
)

# %%
show(
    blocks.heading("A wrong Linf"),
    blocks.paragraph(
        "The true asymptotic length (Linf) is 68 cm, in scenario CC of the program's design. The "
        "fit is given that value, or a value that is 10% too low or too high. The paper finds "
        "that a low Linf raises the exploitation of the largest fish and lowers the exploitation "
        "of the other fish. A high Linf makes selectivity look dome-shaped."
    ),
    medians(results.csv("wrong_linf"), "linf", "with a wrong Linf", "wrong_linf"),
    blocks.figure(results.figure("wrong_linf")),
)

# %%
show(
    blocks.heading("Beside the paper"),
    table(
        [
            {"Quantity": name, "The paper": PAPER[key]}
            | {"Program's design": span("program", key), "Printed design": span("printed", key)}
            for key, name in PARAMETERS.items()
        ],
        "Median errors over the six scenarios, beside what the paper's text says of its figures.",
        "designs",
    ),
    blocks.heading("Why they differ", 3),
    blocks.paragraph(
        "With 200 replicates, the program's design gives the paper's pattern for kappa, depletion "
        "and q. But Rinit and yield are too high here, and too low in the paper."
    ),
    blocks.bullets(
        [
            "Rinit. The data say little about the first year's cohorts, so their deviations stay "
            "near 0. The bias correction still reduces each cohort by 16%, and Rinit rises to "
            "compensate. The paper's equations have no such correction.",
            "R0 and yield. The yield follows R0. The prior on q keeps the stock's size near the "
            "truth. Without that prior, as in the next table, R0 and yield fall below the truth "
            "in VC and VR. As in the paper, q is then far too high in VC, CR and VR.",
            "No design here gives errors in the same direction as the paper for every quantity. "
            "The paper does not say which version of the program made its figures.",
        ]
    ),
    medians(
        errors_of("program_no_q_prior"),
        "program_no_q_prior",
        "under the program's design, but with no prior on q",
    ),
)

# %%
show(provenance.section(workspace, "study_report", "length-sra"))
