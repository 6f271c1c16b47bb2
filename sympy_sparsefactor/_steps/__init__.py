"""The steps that the algorithms share, from an image of the input to a checked answer."""
