"""Prints Markdown tables."""


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def ratio(values):
    """Scrim's, to the best peer's."""
    best = min(value for name, value in values.items() if name != "scrim")
    return f"{values['scrim'] / best:.2f}" if best else "-"
