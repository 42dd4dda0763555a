"""`gmcore deconvolve`: records down to the bedrock outcrop."""

from functools import partial

from gmcore.cli import soil

add_arguments = partial(soil.add_arguments, source="surface", target="bedrock")
run = soil.run
