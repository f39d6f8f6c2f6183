"""Operations models for 3D printing. Each model is a subpackage; import the one you need."""

from importlib.metadata import version

__version__ = version("amops")
