"""
What a job has learned from an oracle.

*Facts* are certain, and follow a side as it moves. *Hints* are arcs that held once, and are
confirmed before an answer rests on them. Both belong to one side and steer its searches. The
*archive* is shared by all sides of a job. It only spares queries, and so changes no output.
"""
