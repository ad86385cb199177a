"""Bishop's method as a plain loop over thin slices, written apart from the product. The mass slides to the left."""

import math


def bishop(circle, ends, column, loads=(), pushes=(), k_h=0.0, count=3000):
    """`column(x, y)` gives the layers above that point as (unit weight, top, bottom), then phi in degrees, c and u there.

    A load is (start, end, whole force), and a push (force, level).
    """
    (x_c, y_c, radius), width, slices = circle, (ends[1] - ends[0]) / count, []
    driving = sum(force * (y_c - level) for force, level in pushes) / radius
    for index in range(count):
        x = ends[0] + (index + 0.5) * width
        y = y_c - math.sqrt(radius**2 - (x - x_c) ** 2)
        layers, phi, c, u = column(x, y)
        parts = [(gamma * (top - max(bottom, y)) * width, (top + max(bottom, y)) / 2) for gamma, top, bottom in layers]
        parts = [(weight, level) for weight, level in parts if weight > 0]
        down = sum(weight for weight, _ in parts)
        for start, end, force in loads:
            down += force * max(min(end, x + width / 2) - max(start, x - width / 2), 0) / (end - start)
        alpha, tan = math.asin((x - x_c) / radius), math.tan(math.radians(phi))
        driving += down * math.sin(alpha) + k_h * sum(weight * (y_c - level) for weight, level in parts) / radius
        slices.append((c * width + (down - u * width) * tan, alpha, tan))
    factor = 2.0
    for _ in range(40):
        factor = sum(top / (math.cos(a) + math.sin(a) * tan / factor) for top, a, tan in slices) / driving
    return factor
