"""Record formats, one module each.

A text format has its `NAME`, a cheap test `recognises(head)` of a file's first lines, and `parse(text)`. To add one,
write its module and put it in `TEXT_FORMATS`. The first that recognises a file reads it.
"""

from gmcore.io.formats import csmip, esm, jma, knet, peer, smc

TEXT_FORMATS = (knet, jma, esm, csmip, smc, peer)
READABLE = ", ".join([*(each.NAME for each in TEXT_FORMATS), "miniSEED", "SAC"]) + ", or columns of numbers"
