# %%
from meanlength.reports import blocks, provenance
from meanlength.stock_results import Results

# %% tags=["parameters"]
workspace = "."
name = ""

# %%
fits = Results(workspace, f"complexes/{name}").csv("selection")
simulated = "simulated" in set(fits["origin"])
blocks.show(blocks.title(name), blocks.table(fits, "The fits.", simulated=simulated))

# %%
blocks.show(provenance.section(workspace, "complex_report", name))
