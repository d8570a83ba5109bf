"""How these kernels are compiled."""

from meanlength.models.compiled import kernel

# Counting references to the arrays would cost more than the arithmetic.
entry = kernel(_nrt=False, no_cfunc_wrapper=True)
# Callable only from other kernels, which spares compiling a wrapper for Python.
inner = kernel(_nrt=False, no_cfunc_wrapper=True, no_cpython_wrapper=True, forceinline=True)
