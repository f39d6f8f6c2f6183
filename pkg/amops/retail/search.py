"""The search for the best number of printers, when more printers never earn less."""

import functools
import heapq
from collections.abc import Callable

from amops.core.validation import check_number

#: Profits that differ by less than this share count as equal.
TIE = 1e-12


def best_printers(gain: Callable[[int], float], ceiling: float, printer_cost: float) -> int:
    """Return the number C >= 0 that maximizes ``gain(C) - printer_cost * C``.

    ``gain`` must rise from ``gain(0) = 0`` and never pass ``ceiling``. It need not be concave:
    every range of C is split until its top gain, less its least cost, can't beat the best so far.
    """
    if ceiling <= 0:
        return 0
    check_number("to choose the number of printers, printer_cost", printer_cost, above=0)
    gain = functools.cache(gain)
    best, most = 0, 0.0

    def consider(printers: int) -> None:
        nonlocal best, most
        if (net := gain(printers) - printer_cost * printers) > most:
            best, most = printers, net

    def between(low: int, high: int) -> tuple[float, int, int]:
        return printer_cost * (low + 1) - gain(high), low, high

    ranges: list[tuple[float, int, int]] = []
    top = 0
    while ceiling - printer_cost * (top + 1) > most + TIE * ceiling:
        low, top = top, max(2 * top, 1)
        consider(top)
        heapq.heappush(ranges, between(low, top))
    while ranges and -ranges[0][0] > most + TIE * ceiling:
        _, low, high = heapq.heappop(ranges)
        if high - low > 1:
            middle = (low + high) // 2
            consider(middle)
            heapq.heappush(ranges, between(low, middle))
            heapq.heappush(ranges, between(middle, high))
    return best
