"""The compiled parts of Length-SRA. They allocate nothing, and so need no reference counts."""

from meanlength.models.compiled import kernel

entry = kernel(_nrt=False, no_cfunc_wrapper=True)
inner = kernel(_nrt=False, no_cfunc_wrapper=True, no_cpython_wrapper=True)  # never call from Python
