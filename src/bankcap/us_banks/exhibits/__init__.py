"""The tables, figures, conclusions and retests of the notebook, from `data/derived/` alone."""
