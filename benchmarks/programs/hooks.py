"""For the hooks on whole algorithms and on the passes of `simplify`, a program that shows the gain of each."""

# Hooks that share one implementation are switched off together.
EARNED_ON = {
    "simplify": "lens_system",
    "dotprodsimp": "tight_binding",
    "Expr.equals": "triangle_centres",
    "Expr.diff": "cournot_oligopoly",
    "count_ops": "pydy_pendulum",
    "factor_terms": "pydy_pendulum",
    "powsimp": "pydy_pendulum",
    "signsimp": "pydy_pendulum",
}
