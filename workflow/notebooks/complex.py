# %%
from meanlength.outputs.complexes import ComplexResults
from meanlength.reports import complexes, provenance
from meanlength.reports.blocks import show

# %% tags=["parameters"]
workspace = "."
name = ""

# %%
results = ComplexResults(workspace, name)
show(complexes.header(results))

# %%
show(complexes.summary(results))

# %%
show(complexes.stocks(results))

# %%
show(complexes.selection(results))

# %%
show(complexes.estimates(results))

# %%
show(complexes.sensitivity(results))

# %%
show(complexes.selectivity(results))

# %%
show(provenance.section(workspace, "complex_report", name))
