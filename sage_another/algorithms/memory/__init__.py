"""
What a job has learned from an oracle.

A *job* is a family with all that is derived from it. It remembers in four ways:

- *Facts* are bounds on the fundamental circuits. They are certain. They follow each exchange by
  circuit elimination, and are dropped where that proves nothing.
- *Hints* are arcs that held at an earlier set. They are tried first, and are confirmed before an
  answer rests on them.
- The *archive* holds the facts that one search leaves to the others.
- The *answers* are the oracle's own, each about one set.

Facts and hints belong to one side, and steer its searches. The archive and the answers are shared
by all sides of a job. They are read only in place of a query, and so change no output.
"""
