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
    "covered": "Interval holds the truth",
}
# What the paper's text says of its Figures 1 and 2. It prints no table of them.
PAPER = {
    "r0": "Too high in CC, CO, VC and VO; too low in CR and VR",
    "rinit": "Too low in all",
    "kappa": "Slightly high in all",
    "depletion": "Too low in all",
    "yield_target": "Too low in all but CC",
    "u_target": "Within 7.1% in all",
    "q": "Most too high in VC, CR and VR",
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
        f"Simulated data throughout. Replicates of each scenario: {replicates}; the paper has 200.",
        "simulated",
    ),
    blocks.note(
        f"With the values in the authors' program, the median error in R0 is "
        f"{span('program', 'r0')} across the scenarios, and in depletion "
        f"{span('program', 'depletion')}. With those printed in their paper, it is "
        f"{span('printed', 'r0')} in R0 and {span('printed', 'depletion')} in depletion."
    ),
    blocks.heading("Design"),
    blocks.paragraph(
        "Each stock has 20 unfished years, then 30 years of catch at length and an index. A "
        "scenario's first letter is its selectivity: Constant or Varying. The second is the path "
        "of fishing: a rise and fall for Contrast, a One-way trip, or a Ramp to a plateau. "
        "Every fit is the best of ten starts that do not know the truth, and every fit counts. "
        "An error is (estimate − truth) / truth, in the last year where the quantity changes."
    ),
    blocks.paragraph(
        "The paper and its authors' program of the same month differ. The program has 20 ages "
        "for 10, faster growth, a noisier index, a bias correction, a looser penalty on "
        "recruitment and a prior on q that is centred on the truth. Both are run here. "
        "summary.csv holds the program's design, since the printed one fails."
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
        "model scales that group up from a single cohort, so an unfished stock swings widely with "
        "small changes in recruitment. That is the likely reason why a huge, barely fished stock "
        "fits better than the true one. The fit runs towards the upper bound of Rinit or "
        "R0. The size of those errors is set by the bound. Two more designs test this: one moves "
        "the plus group to age 20, and the other adds the program's prior on q."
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
        "The true Linf is 68 cm, in scenario CC of the program's design. The fit is given that "
        "value, or one 10% off. The paper finds that a low Linf inflates the exploitation of the "
        "largest fish and lowers that of the rest, and that a high one makes a false dome."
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
        "At full size, the program's design gives the paper's pattern for kappa, depletion and q, "
        "but too high an Rinit and yield where the paper has them too low."
    ),
    blocks.bullets(
        [
            "Rinit. The data say little about the first year's cohorts, so their deviations stay "
            "near 0. The bias correction still cuts each by 16%, and Rinit rises to make up for "
            "it. The paper's equations have no such correction.",
            "R0 and the yield, which follows it. The prior on q holds the stock's size near the "
            "truth. Without it, as in the next table, both fall below the truth in VC and VR. "
            "As in the paper, q is then far too high in VC, CR and VR.",
            "No design here gives every sign that the paper reports. It does not say which "
            "version of the program drew its figures.",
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
