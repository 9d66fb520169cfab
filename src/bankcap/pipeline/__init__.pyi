from .stages import replicate as replicate
