"""The lifting algorithms, which extend the factors of one image to all the variables. See chooser.Algorithm."""
