"""A line plot as SVG."""
from html import escape

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 560, 360, 60, 540, 20, 305
COLOURS = "#1f6fb2", "#b2551f"


def write(path, across, up, curves):
    """Each axis is a title and its ticks. `curves` gives each of one or two names its points."""
    def scale(value, ticks, start, end):
        return round(start + (end - start) * min(value / ticks[-1], 1.02), 1)

    def place(x, y):
        return scale(x, across[1], LEFT, RIGHT), scale(y, up[1], BOTTOM, TOP)

    def text(x, y, words, more=""):
        return f'<text x="{x}" y="{y}" {more}>{escape(str(words))}</text>'

    middle = 'text-anchor="middle"'
    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
             text((LEFT + RIGHT) // 2, HEIGHT - 12, across[0], middle),
             text(-(TOP + BOTTOM) // 2, 20, up[0], f'{middle} transform="rotate(-90)"')]
    for tick in across[1]:
        x = place(tick, 0)[0]
        parts += [f'<path d="M{x} {TOP}V{BOTTOM}" stroke="#ddd"/>', text(x, BOTTOM + 18, tick, middle)]
    for tick in up[1]:
        y = place(0, tick)[1]
        parts += [f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#ddd"/>', text(LEFT - 8, y + 4, tick, 'text-anchor="end"')]
    for row, ((name, points), colour) in enumerate(zip(curves.items(), COLOURS)):
        placed = [place(x, y) for x, y in points]
        line = " ".join(f"{x},{y}" for x, y in placed)
        parts += [f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>',
                  *(f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in placed),
                  text(LEFT + 130, TOP + 20 + 18 * row, name, f'fill="{colour}" font-weight="bold"')]
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
                    'font-family="sans-serif" font-size="13">\n' + "\n".join(parts) + "\n</svg>\n")
