# %%
from meanlength.outputs.results import StockResults
from meanlength.reports import (
    advice,
    diagnostics,
    equilibrium,
    indicators,
    length_sra,
    provenance,
    verdict,
)
from meanlength.reports import stock as sections
from meanlength.reports.blocks import show

# %% tags=["parameters"]
workspace = "."
stock = ""

# %%
results = StockResults(workspace, stock)
show(sections.header(results))

# %%
show(verdict.section(results, length_sra.headline(results)))

# %%
show(sections.data(results))

# %%
show(sections.fits(results))

# %%
show(sections.selection(results))

# %%
show(sections.reference_point(results))

# %%
show(diagnostics.section(results))

# %%
show(equilibrium.section(results))

# %%
show(length_sra.section(results))

# %%
show(indicators.section(results), advice.section(results))

# %%
show(sections.settings(results))

# %%
show(provenance.section(workspace, "stock_report", stock))
