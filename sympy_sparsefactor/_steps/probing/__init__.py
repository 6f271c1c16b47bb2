"""Black boxes: learning their shape from probes, and making the probes into images."""
