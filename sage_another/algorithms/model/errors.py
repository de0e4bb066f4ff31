"""What a search raises when its input is not what it was promised."""


class InconsistentOracleError(ValueError):
    r"""
    Raised when the answers of an oracle cannot all come from one matroid.

    EXAMPLES::

        sage: from sage_another import IndependenceOracle, another_common_basis
        sage: f = lambda X: X <= {0, 1} or X in ({2}, {3}, {1, 2}, {0, 3})
        sage: g = lambda X: X <= {0, 1} or X in ({2}, {3}, {0, 2}, {1, 3})
        sage: M, N = (IndependenceOracle(h, groundset=range(4)) for h in (f, g))
        sage: another_common_basis(M, N, {0, 1})
        Traceback (most recent call last):
        ...
        InconsistentOracleError: the answers contradict each other: ...
    """


def contradiction(symptom: str) -> InconsistentOracleError:
    return InconsistentOracleError(
        f"the answers contradict each other: {symptom}; an oracle is not that of a matroid, "
        "or it changed its answers"
    )
