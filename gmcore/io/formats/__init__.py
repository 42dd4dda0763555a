"""Record formats, one module each.

A text format has its `NAME`, a cheap test `recognises(head)` of a file's first lines, and `parse(text, ledger)`, which
notes in the ledger where its unit came from and what it did not use. To add one, write its module and put it in
`TEXT_FORMATS`. The first that recognises a file reads it.
"""

from gmcore.io.formats import (
    afad,
    bhrc,
    cosmos,
    csmip,
    csmip_v1,
    cwa,
    deepsoil,
    esm,
    geonet,
    jma,
    knet,
    nied_csv,
    peer,
    smc,
)
from gmcore.language import join, message

TEXT_FORMATS = (knet, nied_csv, jma, afad, esm, cosmos, geonet, csmip, csmip_v1, bhrc, cwa, smc, peer, deepsoil)
READABLE = join(", ", [*(each.NAME for each in TEXT_FORMATS), "miniSEED", "SAC"]) + message(", or columns of numbers")
