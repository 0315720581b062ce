"""The terms of the objective, one module each: its exact price, and the estimates that are made of it."""
