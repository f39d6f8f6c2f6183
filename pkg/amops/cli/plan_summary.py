"""A plan in words, for ``amops plan``."""

from amops.spare_parts import CertifiedPartition, Decision

_LISTED = 8


def summary(best: CertifiedPartition, lines: list[Decision]) -> str:
    """Describe a plan in a screenful."""
    stock_only = sum(line.stock_cost for line in lines)
    saving = stock_only - best.cost if best.printed else 0.0
    share = f"  ({saving / stock_only:.1%})" if stock_only else ""
    proof = "proved best" if best.gap <= 1e-6 else "not proved best; raise --time-limit"
    text = [
        f"Print {len(best.printed):,} of {len(lines):,} parts. Costs are per unit of time.",
        "",
        f"Stocking everything {_amount(stock_only):>14}",
        f"Best cost           {_amount(best.cost):>14}",
        f"Saving              {_amount(saving):>14}{share}",
        f"Gap                 {best.gap:>14.4%}  ({proof})",
        f"Printer load        {best.utilization:>14.1%}",
    ]
    printed = [line for line in lines if line.decision == "print"]
    if printed:
        text += [
            "",
            f"{'Printed parts that save most':<36}{'saving':>12}{'priority':>10}{'wait':>10}",
        ]
    for line in sorted(printed, key=lambda line: line.cost - line.stock_cost)[:_LISTED]:
        saved = _amount(line.stock_cost - line.cost)
        text.append(f"{short_name(line):<36}{saved:>12}{line.priority:>10}{line.mean_wait:>10.3g}")
    stocked = [line for line in lines if line.decision == "stock"]
    if stocked:
        text += ["", f"{'Stocked parts that cost most':<36}{'cost':>12}{'r':>10}{'q':>10}"]
    for line in sorted(stocked, key=lambda line: -line.cost)[:_LISTED]:
        policy = f"{line.reorder_point:>10}{line.order_quantity:>10}"
        text.append(f"{short_name(line):<36}{_amount(line.cost):>12}{policy}")
    return "\n".join(text)


def short_name(line: Decision) -> str:
    """Return a part's name on one short line, without control characters."""
    name = "".join(letter if letter.isprintable() else " " for letter in line.name)
    return name if len(name) <= 35 else f"{name[:32]}..."


def _amount(value: float) -> str:
    return f"{value:,.2f}" if abs(value) >= 0.1 or not value else f"{value:.3g}"
