# %%
from meanlength.outputs.results import Results
from meanlength.reports import blocks, provenance
from meanlength.reports.blocks import show

# %% tags=["parameters"]
workspace = "."

# %%
results = Results(workspace, "studies/mlcr")
replicates = results.json("study")["replicates"]
summary, searches = results.csv("summary"), results.csv("searches")
runs, correlations = results.csv("runs"), results.csv("correlations")
CELL = {"scenario": "Scenario", "sigma_r": "σR"}
NAMES = {"true": "True", "ml": "ML", "mlcr": "MLCR", "z1": "Z1", "z2": "Z2", "d": "Change year"}
NAMES |= {"length": "Length", "index": "Index"}


def by_cell(source, keys, value, caption, form="z.1f"):
    """One row for each cell, and one column for each combination of the keys."""
    wide = results.csv(source).pivot(index=[*CELL], columns=keys, values=value)
    wide = wide.sort_index(axis=1, key=lambda level: level.map(list(NAMES).index))
    names = [key if isinstance(key, tuple) else (key,) for key in wide.columns]
    wide.columns = [", ".join(NAMES[part] for part in name) for name in names]
    return blocks.table(
        wide.reset_index(),
        caption,
        simulated=True,
        columns=CELL | {name: name for name in wide.columns},
        formats={"sigma_r": ".2f"} | dict.fromkeys(wide.columns, form),
        source=f"{results.folder}/{source}.csv",
    )


def errors(column, name):
    keys = ["parameter", "model"]
    local = by_cell(
        "summary",
        keys,
        f"{column}_from_truth",
        f"{name} (%) when the search starts from the true values.",
    )
    return blocks.join(
        blocks.figure(results.figure(column)),
        by_cell("summary", keys, column, f"{name} (%) of the global fit."),
        blocks.details(f"{name} when the search starts from the truth", local),
    )


def finding(search):
    """The paper's claims, as they stand under the global search or the one from the truth."""
    bias = summary.assign(size=summary[f"bias{search}"].abs())
    rmse = summary.pivot(index=[*CELL, "parameter"], columns="model", values=f"rmse{search}")
    lower = (rmse["mlcr"] <= rmse["ml"]).groupby("parameter").sum()
    rates = bias.loc[bias["parameter"] != "d", "size"]
    return [
        f"{(rates < 10).sum()} of {len(rates)}",
        f"{bias.loc[bias['parameter'] == 'd', 'size'].max():.1f}%",
        *(f"{lower[parameter]} of 16" for parameter in ("z1", "z2", "d")),
    ]


CLAIMS = {
    "Estimates of Z with a bias under 10%": "almost all",
    "Largest bias of the change year": "under 2%",
    "Cells where MLCR's RMSE is no higher than ML's: Z1": "16 of 16",
    "The same, Z2": "16 of 16",
    "The same, change year": "16 of 16",
}
show(
    blocks.title(
        "Mean lengths with and without catch rates",
        "The simulation study of Huynh et al. (2017), Trans. Am. Fish. Soc. 146:803-815",
    ),
    blocks.note(
        f"All data on this page are simulated. Series in each of the 16 cells: {replicates:,}"
        + (", as in the paper." if replicates == 10_000 else ". The paper has 10,000."),
        "simulated",
    ),
    blocks.heading("Findings"),
    blocks.table(
        [
            {"Finding": claim, "Paper": paper, "Global fit": best, "From the truth": local}
            for (claim, paper), best, local in zip(
                CLAIMS.items(), finding(""), finding("_from_truth"), strict=True
            )
        ],
        "The paper's findings beside ours. ML estimates total mortality (Z) from mean lengths, "
        "and MLCR also uses a catch rate. Z1 and Z2 are Z before and after the change. RMSE is "
        "the root mean square error. The global fit is the best of all fits, which this pipeline "
        "gives to a user. The last column is for a search that starts from the true values.",
        simulated=True,
    ),
    blocks.heading("Design"),
    blocks.paragraph(
        "A population of monthly cohorts, aged 3 to 18, starts at equilibrium and is followed for "
        "20 years. Its von Bertalanffy growth parameters are Linf 80, K 0.15 and t0 −1. At the "
        "start of year 11, Z changes from 0.4 to 0.8 (scenario A), 0.4 to 0.6 (B), 0.8 to 0.6 (C) "
        "or 0.8 to 0.4 (D). Annual recruitment is lognormal with mean 1, and σR is its standard "
        "deviation (SD) on the log scale. A cell is one combination of a scenario and a σR. Mean "
        "length and numbers are observed at the start of each year, with normal errors of SD 1 "
        "and 0.25. ML and MLCR assume constant recruitment, and each fits one change. Errors in "
        "the change year are given as percentages of 11.",
    ),
    blocks.figure(results.figure("example")),
)

# %%
show(blocks.heading("Bias"), errors("bias", "Bias"), blocks.heading("RMSE"), errors("rmse", "RMSE"))

# %%
fitted = correlations[correlations["residuals"] == "mlcr"].groupby("sigma_r")["mean"].mean()
longest = runs.groupby(["data", "residuals"])["mean"].max()
steady = runs.loc[(runs["sigma_r"] == 0) & (runs["residuals"] == "true"), "mean"].mean()
show(
    blocks.heading("Residuals"),
    blocks.paragraph(
        "A true residual is the difference from the value expected with constant recruitment and "
        "the true Z. The other residuals come from the global fits. A run is a sequence of "
        "residuals with the same sign.",
    ),
    blocks.table(
        [
            {"Statistic": name, "Paper": paper, "Here": here}
            for name, paper, here in (
                ("MLCR's correlation, mean at σR 0", -0.05, fitted[0]),
                ("MLCR's correlation, mean at σR 1", -0.6, fitted[1]),
                ("Longest true run, mean at σR 0", 4.6, steady),
                ("Longest true run of lengths, highest cell", 6.0, longest["length", "true"]),
                ("Longest true run of the index, highest cell", 8.9, longest["index", "true"]),
                ("Longest MLCR run of lengths, highest cell", 5.2, longest["length", "mlcr"]),
                ("Longest MLCR run of the index, highest cell", 6.2, longest["index", "mlcr"]),
            )
        ],
        "The figures in the paper's text beside ours.",
        simulated=True,
        formats={"Paper": "g", "Here": ".2f"},
    ),
    blocks.figure(results.figure("correlations")),
    blocks.figure(results.figure("runs")),
    blocks.details(
        "The values of these figures",
        by_cell("correlations", "residuals", "mean", "Mean correlation.", "z.2f"),
        by_cell("runs", ["data", "residuals"], "mean", "Mean of the longest run (years)."),
    ),
)

# %%
show(
    blocks.heading("Where this differs from the paper"),
    blocks.paragraph(
        "The global fit has larger errors than the paper reports. When recruitment varies, "
        "several strong or weak year classes in a row look like a change in Z. This false change "
        "often fits better than the true change. A global search finds the false change, while a "
        "search from the true values stays near the true change. The paper does not say where its "
        "searches started, but its small bias in the change year suggests a search from the true "
        "values. No user knows the true values, so expect the errors of the global fit.",
    ),
    by_cell(
        "searches",
        "model",
        "global_better",
        "Series (%) in which the global fit has a lower negative log-likelihood than the search "
        "from the truth.",
    ),
    by_cell(
        "searches",
        "model",
        "change_far_off",
        "Series (%) in which the global fit puts the change more than 5 years from the truth.",
    ),
    blocks.paragraph(
        "For Z1, MLCR is no better than ML, because ten years of lengths already determine Z1. "
        "With 10,000 series, the RMSE of MLCR at σR 1 is well above the RMSE of ML. The cause is "
        "fewer than one fit in a thousand. These fits typically put Z1 on its bound of 5. They "
        "fit the lengths badly in order to follow a late, sharp rise in the index.",
    ),
    blocks.paragraph(
        "The search from the true values found a better fit than the global search in",
        f"{searches['global_worse'].sum() * replicates / 100:,.0f} of {32 * replicates:,} fits.",
        "Z is biased upward by a few percent even at σR 0. Monthly cohorts are on average half a",
        "month younger than continuous ones, and none lives beyond age 18, so the fish are a "
        "little",
        "smaller than the models expect.",
    ),
)

# %%
show(provenance.section(workspace, "study_report", "mlcr"))
