"""Images of an input along a progression, whether it is a packed polynomial or a black box."""
