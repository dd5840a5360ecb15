"""What the paper claims: parameter sets, printed tables and errata. Nothing here builds blocks or imports NumPy."""
