"""What only a client of Spark Connect needs. Internal."""

from __future__ import annotations

from dev.cordwood.spark._model import ForestModel


class ModelImport(ForestModel):
    """Has the server call the Java class of this name, whose `load` imports any model file."""

    @classmethod
    def load(cls, path: str) -> ForestModel:
        model = super().load(path)
        # The server holds a plain ForestModel, which must be saved and loaded as one.
        model.__class__ = ForestModel
        return model
