"""Starting points made by adding changes to a fit, or by taking them out."""

import numpy as np

from meanlength.models.stanzas.cells import Scanner
from meanlength.models.stanzas.kernels.layout import Floats
from meanlength.models.stanzas.problem import SLACK

# The lengths of a new stanza that are tried, in years beyond the least spacing.
_EXTRA_YEARS = (0, 1, 3, 6)


def with_one_more(scanner: Scanner, theta: Floats) -> Floats:
    """The same mortality with an idle change added in each year, wherever there is room."""
    times, spacing = theta[1::2], scanner.data.spacing
    added = np.concatenate([np.arange(0.5, scanner.latest), [0], times - spacing, times + spacing])
    added = added[(added >= -SLACK) & (added <= scanner.latest + SLACK)]
    return _inserted(np.broadcast_to(theta, (len(added), len(theta))), added)


def with_two_more(scanner: Scanner, theta: Floats) -> Floats:
    """The same mortality with a short, idle stanza added in each year."""
    extra, first = np.meshgrid(_EXTRA_YEARS, np.arange(0.5, scanner.latest))
    second = first + scanner.data.spacing + extra
    inside = second <= scanner.latest + 0.5
    thetas = np.broadcast_to(theta, (int(inside.sum()), len(theta)))
    return _inserted(_inserted(thetas, first[inside]), second[inside])


def _inserted(thetas: Floats, added: Floats) -> Floats:
    place = 2 * (thetas[:, 1::2] < added[:, None]).sum(axis=1, keepdims=True) + 1
    columns = np.arange(thetas.shape[1] + 2)
    source = np.where(columns <= place, np.minimum(columns, place - 1), columns - 2)
    longer = np.take_along_axis(thetas, source, axis=1)
    longer[columns == place] = added
    return longer


def without(scanner: Scanner, theta: Floats, change: int) -> Floats:
    """Join the stanzas on both sides of a change, at their average log Z."""
    edges = np.concatenate([[-1], theta[1::2], [scanner.latest + 1]])
    spans = np.diff(edges)[change : change + 2] + SLACK
    merged = np.average(theta[2 * change : 2 * change + 3 : 2], weights=spans)
    return np.concatenate([theta[: 2 * change], [merged], theta[2 * change + 3 :]])


def relocations(scanner: Scanner, theta: Floats) -> Floats:
    """Each change, and each pair of neighbouring changes, moved to every year."""
    fewer = [without(scanner, theta, change) for change in range(scanner.changes)]
    starts = [with_one_more(scanner, shorter) for shorter in fewer]
    for change, shorter in enumerate(fewer[:-1]):
        starts.append(with_two_more(scanner, without(scanner, shorter, change)))
    return np.concatenate(starts)
