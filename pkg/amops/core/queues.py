"""The M/M/C/K queue, in logarithms."""

import math

import numpy as np
from scipy import special

from amops.core.validation import check_number


def blocking(load: float, printers: int, cutoff: int) -> float:
    """Return B_K, the chance that an M/M/C/K queue with λ/μ = ``load`` is full.

    This is Rajaei Dehkordi's equation 3.1, and with K = C it is Erlang's loss formula. The sums are
    taken in logarithms, so any load and any size will do.

    >>> round(blocking(1, printers=1, cutoff=3), 12)
    0.25
    """
    check_number("load", load, above=0)
    check_number("printers", printers, at_least=0, whole=True)
    check_number("cutoff", cutoff, at_least=0, whole=True)
    servers = int(min(printers, cutoff))
    if servers == 0:
        return 1.0
    # Each state is weighed against the full one.
    places, ratio = float(cutoff - servers), math.log(servers / load)
    idle = log_idle(load, servers) + places * ratio
    return float(np.exp(-np.logaddexp(idle, log_geometric(ratio, np.array(places + 1)))))


def log_idle(load: float, printers: int) -> float:
    """Return the log of P(a printer is idle) / P(all are busy and no one waits)."""
    terms = np.cumsum(np.log(np.arange(printers, 0, -1) / load))
    return float(terms.max() + np.log(np.exp(terms - terms.max()).sum()))


def log_geometric(log_ratio: float, terms: np.ndarray) -> np.ndarray:
    """Return the log of 1 + r + ... + r^(terms - 1), which is ``-inf`` for no terms."""
    decay = -abs(log_ratio)
    with np.errstate(divide="ignore"):
        falling = np.log(terms * special.exprel(decay * terms) / special.exprel(decay))
    return falling + (terms - 1) * max(log_ratio, 0)
