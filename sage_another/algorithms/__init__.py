"""The mathematics, on the integers `0, \\ldots, n - 1`. Nothing here imports Sage."""
