"""What every algorithm builds on: sides, arcs, group tests and the cursor's protocol."""
