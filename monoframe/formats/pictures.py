"""Image files, as pixels between 0 and 1."""

import warnings

import numpy as np

from monoframe.core.errors import InputError
from monoframe.core.vectors import Vector
from monoframe.formats.files import PathLike, check_target, writing

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp")


def read_image(path: PathLike) -> Vector:
    """Grey or RGB pixels, upright. What is transparent becomes white."""
    from PIL import Image, ImageOps

    try:
        with (
            warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning),
            Image.open(path, formats=("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP", "PPM")) as file,
        ):
            image = ImageOps.exif_transpose(file)
    except Exception as error:  # Pillow has many ways to fail on a damaged file
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {path} as an image: {reason}") from None
    if image.mode.startswith("I") or image.mode == "F":
        return np.asarray(image, dtype=np.float64) / (1 if image.mode == "F" else 65535)
    grey = image.mode in ("1", "L", "LA")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return np.asarray(image.convert("L" if grey else "RGB"), dtype=np.float64) / 255


def write_image(path: PathLike, pixels: Vector) -> None:
    """Write 8-bit pixels, whole or not at all."""
    from PIL import Image

    with writing(check_target(path, IMAGE_SUFFIXES)) as partial:
        Image.fromarray(np.rint(255 * np.clip(pixels, 0, 1)).astype(np.uint8)).save(partial)
