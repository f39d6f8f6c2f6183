"""Operations models for 3D printing. Each model is a subpackage; import the one you need."""

__version__ = "0.1.0"
