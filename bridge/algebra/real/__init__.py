"""Real algebraic geometry: numbers as balls, roots, curves in the plane, and the regions between them."""
