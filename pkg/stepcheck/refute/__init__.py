"""Finding a point at which a claim fails, and confirming it apart from what suggested it."""
