"""The first splitting: the factors of one image in t, grouped into the images of the true factors."""
