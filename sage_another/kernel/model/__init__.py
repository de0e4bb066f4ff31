"""The exchange graph of two compiled sides, and its strong components."""
