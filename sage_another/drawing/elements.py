"""Draw a set within its ground set, where there is no graph to draw it on."""

import math
from collections.abc import Collection, Hashable, Sequence
from typing import Any

from sage.plot.graphics import Graphics
from sage.plot.text import text

from .canvas import HALO, add, check_options, finish, plain


def draw_member(
    labels: Sequence[Hashable], chosen: Collection[Hashable], options: dict[str, Any]
) -> Graphics:
    """Write the ``labels`` in rows, and mark those that are ``chosen``."""
    check_options(options)
    width = 0.3 + 0.1 * max((len(str(label)) for label in labels), default=1)  # in inches
    columns = max(1, min(len(labels), math.ceil(math.sqrt(len(labels) / width)) + 3))
    picture = Graphics()
    for index, label in enumerate(labels):
        row, column = divmod(index, columns)
        style = (
            {"color": "black", "background_color": HALO} if label in chosen else {"color": "gray"}
        )
        add(picture, text(plain(label), (column, -row), **style))
    rows = max(1, math.ceil(len(labels) / columns))
    picture.set_axes_range(-0.5, columns - 0.5, 0.5 - rows, 0.5)
    size = [min(40, 0.5 + width * columns), min(40, 0.5 + 0.4 * rows)]
    return finish(picture, {"figsize": size, **options})
