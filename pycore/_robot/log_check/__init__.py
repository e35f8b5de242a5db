"""One log checks a whole robot. The calculators do all the fitting and comparing, and this only runs them."""
