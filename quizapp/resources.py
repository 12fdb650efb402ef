"""Where the folders that ship beside the code are."""

from pathlib import Path


def shipped_folder(name: str) -> Path:
    """A wheel carries the folder inside the package; a checkout keeps it at the top."""
    package = Path(__file__).resolve().parent
    inside = package / name
    return inside if inside.is_dir() else package.parent / name
