"""`gmcore amplify`: bedrock motions up through the soil."""

from functools import partial

from gmcore.cli import soil

add_arguments = partial(soil.add_arguments, source="bedrock", target="surface")
run = soil.run
