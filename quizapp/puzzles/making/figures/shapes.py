"""The symbols and letters that figures are built from. A point is a complex number, with y downwards."""

Path = tuple[complex, ...]

CIRCLE = "circle"

# Closed outlines that reach about 1 from their centre. Those that point somewhere point up.
SYMBOLS: dict[str, Path] = {
    "arrow": (-1j, 0.65 - 0.15j, 0.2 - 0.15j, 0.2 + 1j, -0.2 + 1j, -0.2 - 0.15j, -0.65 - 0.15j),
    "triangle": (-1j, 0.75 + 0.85j, -0.75 + 0.85j),
    "flag": (-0.5 + 1j, -0.5 - 1j, 0.8 - 0.55j, -0.5 - 0.1j),
    "boot": (-0.6 + 1j, -0.6 - 1j, 0.8 - 1j, 0.8 - 0.5j, -0.1 - 0.5j, -0.1 + 1j),
    "hammer": (
        *(-0.7 - 0.85j, 0.7 - 0.85j, 0.7 - 0.4j, 0.2 - 0.4j),
        *(0.2 + 1j, -0.2 + 1j, -0.2 - 0.4j, -0.7 - 0.4j),
    ),
    "square": (-0.7 - 0.7j, 0.7 - 0.7j, 0.7 + 0.7j, -0.7 + 0.7j),
    "star": (-1j, 0.3 - 0.3j, 1, 0.3 + 0.3j, 1j, -0.3 + 0.3j, -1, -0.3 - 0.3j),
}
HANDED = ("flag", "boot")  # no turn makes one of these into its mirror image
PLAIN = (CIRCLE, "square", "star")

# A label cannot be mirrored, so letters are pen strokes. Each pair of digits is a point of a grid
# 4 wide and 6 high, and a comma lifts the pen.
_PEN = {
    "A": "06 20 46, 14 34",
    "B": "03 33 42 41 30 00 06 36 45 44 33",
    "C": "41 30 10 01 05 16 36 45",
    "D": "00 20 42 44 26 06 00",
    "E": "40 00 06 46, 03 33",
    "F": "40 00 06, 03 33",
    "G": "41 30 10 01 05 16 36 45 43 23",
    "H": "00 06, 40 46, 03 43",
    "J": "40 45 36 16 05 04",
    "K": "00 06, 40 03 46",
    "L": "00 06 46",
    "M": "06 00 23 40 46",
    "N": "06 00 46 40",
    "P": "06 00 30 41 42 33 03",
    "R": "06 00 30 41 42 33 03, 23 46",
    "S": "41 30 10 01 02 13 33 44 45 36 16 05",
    "T": "00 40, 20 26",
    "U": "00 05 16 36 45 40",
    "V": "00 26 40",
    "Y": "00 23 40, 23 26",
    "Z": "00 40 06 46",
    "2": "01 10 30 41 42 06 46",
    "3": "01 10 30 41 42 33 23, 33 44 45 36 16 05",
    "4": "36 30 04 44",
    "5": "40 00 02 32 43 45 36 16 05",
    "6": "30 10 01 05 16 36 45 44 33 03",
    "7": "00 40 16",
    "9": "16 36 45 41 30 10 01 02 13 43",
}
LETTERS: dict[str, tuple[Path, ...]] = {
    letter: tuple(
        tuple(complex(int(point[0]) - 2, int(point[1]) - 3) / 3 for point in stroke.split())
        for stroke in strokes.split(",")
    )
    for letter, strokes in _PEN.items()
}
