# %%
from meanlength.outputs.results import ComparisonResults
from meanlength.reports import advice, comparison, provenance, skill
from meanlength.reports.blocks import show

# %% tags=["parameters"]
workspace = "."
split_year = 1995

# %%
results = ComparisonResults(workspace, split_year)
show(comparison.header(results))

# %%
show(comparison.status(results))

# %%
show(skill.section(results))

# %%
show(advice.index_section(results))

# %%
show(comparison.agreement(results))

# %%
show(comparison.mortality(results))

# %%
show(comparison.fits(results))

# %%
show(comparison.data(results))

# %%
show(provenance.section(workspace, "comparison_report"))
