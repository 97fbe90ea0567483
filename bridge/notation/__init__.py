"""Text, SymPy, Sage and LaTeX, in and out.

An input is looked at twice: ``declarations`` finds its ring, and ``reading`` its values. Whatever the source, one
evaluator works those out: ``limits.Arithmetic``. What is no polynomial becomes one kind of tree, ``analytic.formula``.
"""
