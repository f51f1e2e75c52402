"""A larder project as Dagster assets."""

from larder_dagster.assets import larder_assets

__all__ = ["larder_assets"]
