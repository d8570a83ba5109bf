# %%
from meanlength.analyses.equilibrium import DESCRIPTIONS, METHODS
from meanlength.outputs.results import Results
from meanlength.reports import blocks, provenance
from meanlength.reports.blocks import show

# %% tags=["parameters"]
workspace = "."

# %%
results = Results(workspace, "studies/length-methods")
replicates = results.json("study")["replicates"]
medians = results.csv("medians")
RATIOS = {"m_over_k": "M/K", "f_over_m": "F/M"}
STATISTICS = {"bias": "bias", "rmse": "RMSE", "feasible": "share of feasible estimates"}


def table(rows, caption, labels, values, source):
    return blocks.table(
        rows,
        caption,
        simulated=True,
        columns=RATIOS | labels | values,
        formats=dict.fromkeys(RATIOS, "g") | dict.fromkeys(values, "z.0f"),
        source=f"{results.folder}/{source}.csv",
    )


def by_method(run, statistic, detail=""):
    rows = medians[medians["run"] == run].pivot(index=[*RATIOS], columns="method", values=statistic)
    caption = f"Median {STATISTICS[statistic]} (%){detail}."
    return table(rows.reset_index(), caption, {}, {name: name for name in METHODS}, "medians")


def compared(caption, headings, rows=medians, source="medians"):
    """Median bias, with a column for each run and method."""
    named = rows.assign(column=rows["run"] + "/" + rows["method"])
    wide = named.groupby([*RATIOS, "column"])["bias"].median().unstack().reset_index()
    return table(wide, caption, {}, headings, source)


def figures(*names):
    return blocks.join(*(blocks.figure(results.figure(name)) for name in names))


show(
    blocks.title(
        "Catch curves, Beverton-Holt and LB-SPR compared",
        "The simulation study of Huynh et al. (2018), Marine and Coastal Fisheries 10:298-313",
    ),
    blocks.note(
        f"All data on this page are simulated. Replicates in each of the 108 cells: {replicates:,}"
        + (", as in the paper." if replicates == 1000 else ". The paper has 1,000."),
        "simulated",
    ),
    blocks.heading("Design"),
    blocks.paragraph(
        "The study compares estimates of total mortality (Z) from catch curves, Beverton and "
        "Holt's formula and LB-SPR (length-based spawning potential ratio). A cell is one "
        "combination of five factors. There are two values of M/K (natural mortality divided by "
        "the growth rate), three of F/M (fishing mortality divided by natural mortality), three "
        "of growth variability, two of recruitment variability, and three selectivity curves. "
        "Each replicate measures 2,000 fish from the catch after 25 years, in bins of 2% of the "
        "asymptotic length (Linf). The methods are given Linf and K with errors of 10% and a "
        "correlation of −0.9. Bias and root mean square error (RMSE) are percentages of the true "
        "Z. They use only the replicates that gave a feasible estimate.",
    ),
    blocks.details(
        "The thirteen methods",
        blocks.bullets(f"{method}: {text}" for method, text in DESCRIPTIONS.items()),
    ),
    figures("design", "length_frequencies"),
)

# %%
show(
    blocks.heading("Bias and RMSE"),
    *(by_method("main", statistic, ", over the 18 cells of each row") for statistic in STATISTICS),
    figures("methods_2000"),
    blocks.heading("Growth, recruitment and selectivity"),
    figures("by_growth", "by_recruitment", "by_selectivity"),
)
for (name, statistic, factor), rows in results.csv("summary").groupby(
    ["table", "statistic", "factor"]
):
    caption = f"Median {STATISTICS[statistic]} (%) by {factor}"
    headings = {method: method for method in METHODS}
    shown = table(rows, f"{caption}.", {"level": "Level"}, headings, "summary")
    show(blocks.details(f"Table {name}: {caption}", shown))

# %%
show(
    blocks.heading("Sample size, bin width and assumed growth"),
    figures("methods_200", "bin_width", "growth_error"),
    blocks.details(
        "Medians for each sample size and bin width",
        *(
            by_method(run, statistic, f", {run}")
            for run in ("500 fish", "200 fish", "width 25", "width 50")
            for statistic in ("bias", "rmse")
        ),
    ),
)

# %%
cells = results.csv("cells")
show(
    blocks.heading("Where this differs from the paper"),
    blocks.paragraph(
        "With the paper's number of replicates, most of our values are within a few percentage "
        "points of its Tables S1-S6. Three groups of values are not. Each table below changes one "
        "thing, and uses the same random numbers. None of these changes is used in the results "
        "above. We did not have the authors' code, so the causes below are likely, but not proven.",
    ),
    blocks.heading("L5 and L8 where M/K and F/M are low", 3),
    blocks.paragraph(
        "Here the peak often lies above 90% of Linf, so the first bin comes after the last bin. "
        "We count such a sample as not feasible. The remaining samples tend to have a larger "
        "assumed Linf, and so a higher Z. In the R language, such a range of bins runs backwards, "
        "and a line is still fitted. If we do the same, most of the difference disappears.",
    ),
    compared(
        "Median bias (%) if a range may run backwards.",
        {
            "main/L5": "L5",
            "backward range/L5": "L5, backwards",
            "main/L8": "L8",
            "backward range/L8": "L8, backwards",
        },
    ),
    blocks.heading("LB-SPR", 3),
    blocks.paragraph(
        "Our LB-SPR is more biased than the paper's. The paper describes the age-structured "
        "model, which we use. But it cites a package that uses growth-type groups by default, and "
        "that variant comes much closer to the paper's tables. The results change little if the "
        "search uses the package's one starting point instead of our three. With M/K 2 and F/M 5, "
        "our RMSE stays far above the paper's in both variants. That RMSE is dominated by a few "
        "estimates of F/M in the tens, so it depends on where the optimiser stops. We accept any "
        "F/M below 100.",
    ),
    compared(
        "Median bias (%) of LB-SPR.",
        {"main/LB": "Age-structured", "one start/LB": "One start", "gtg/LB": "Growth-type groups"},
    ),
    blocks.heading("Dome-shaped selectivity", 3),
    blocks.paragraph(
        "The dome in the paper's Table 1 has a standard deviation (SD) of 65. With that dome, the "
        "methods give a higher Z here than in the paper's Table S5. With the two logistic curves, "
        "the results nearly agree. The paper's results suggest a wider dome, but they do not show "
        "how wide. The table shows an SD of 90, which we chose after seeing the difference.",
    ),
    compared(
        "Median bias (%) in the cells with a dome.",
        {
            f"{run}/{method}": f"{method}, SD {sd}"
            for method in ("L1", "L6", "B1")
            for run, sd in (("main", 65), ("wider dome", 90))
        },
        cells[cells["selectivity"] == "dome"],
        "cells",
    ),
    blocks.paragraph(
        "Elsewhere, our bias is two or three percentage points above the paper's. We did not find "
        "the reason. The paper's Table 1 swaps the labels Gradual and Steep. We follow the "
        "paper's text, in which Steep reaches 95% at a length of 200.",
    ),
)

# %%
show(provenance.section(workspace, "study_report", "length-methods"))
