"""Dynamic programming over a tree decomposition: the method `treewidth`.

`elimination` finds the decomposition. `circuit` compiles the recurrence into gates, once, and
`evaluation` runs the gates for any prices. `pareto_lists` makes the budget exact, and `splitting`
puts a cut edge back. `exact` and the bound `dual_decomposition` use them.
"""
