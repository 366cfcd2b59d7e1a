"""The machinery that fires rules: experta, the matcher, the facts that start a run, house rules."""
