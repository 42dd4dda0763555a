"""A small, valid file of each format, written here from the formats' layouts."""

import gzip
import io
import tarfile
import zipfile

import numpy as np
import openpyxl

from tests.support import knet


def at2(size="NPTS=3,DT=.01", kind="ACCELERATION TIME SERIES IN UNITS OF G"):
    return f"PEER NGA STRONG MOTION DATABASE RECORD\nQuake, 1/2/2003, Town, 270\n{kind}\n{size}\n .1E-1-.2E-1 .3E-1\n"


def esm(kind="ACCELERATION"):
    header = "EVENT_NAME: X\nSTATION_CODE: S\nSAMPLING_INTERVAL_S: 0.01\nNDATA: 3\nSTREAM: HGN\nUNITS: cm/s^2\n"
    return f"{header}DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: 20200101_000000.5\nDATA_TYPE: {kind}\n1\n-2\n3\n"


JMA = (
    "SITE CODE= 4B9試験,38.1,142.8, 24,9.0\r\n LAT.= 38.5\r\n LON.= 140.9\r\n SAMPLING RATE= 100Hz\r\n"
    " UNIT  = gal(cm/s/s)\r\nINITIAL TIME = 2011 03 11 14 46 30\r\n NS,EW,UD\r\n1,2,3\r\n-4,5,6\r\n"
).encode("cp932")
V2 = (
    "Corrected accelerogram\nStart time:  2/13/12, 21:06:45.0 UTC\nStation No. 1   40.941N, 123.633W\nChan  1: Down\n"
    "Hypocenter: 40.1N, 124.2W, H=9km  ML: 5.6\n"
    "     3 points of accel data equally spaced at  .005 sec, in cm/sec2. (8f10.6)\n"
    "-10.000010-20.000009  3.000010\n/&\n"
)


def smc(year=1989, longitude=-122.385):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[1:5], integers[12:17] = (year, 291, 0, 4), (90, 90, 0, 1, 3)
    reals[1:4], reals[10:12], reals[16] = (200, 37.037, -121.883), (37.728, longitude), 89
    lines = ["2 CORRECTED ACCELEROGRAM", *"*" * 10]
    lines += ["".join(f"{value:10d}" for value in integers[k : k + 8]) for k in range(0, 48, 8)]
    lines += ["".join(f"{value:15.7E}" for value in reals[k : k + 5]) for k in range(0, 50, 5)]
    return "\n".join([*lines, "| comment", " 1.5057E+0-2.2223E+0-1.9234E+0", ""])


def seismic(kind, **stats):
    import obspy

    buffer = io.BytesIO()
    trace = obspy.Trace(np.float32([1, -2, 3] * 20), {"delta": 0.01, "station": "S", "channel": "HNZ", **stats})
    trace.write(buffer, format=kind, **({"reclen": 512} if kind == "MSEED" else {}))
    return buffer.getvalue()


def workbook(rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def tarred(members):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


def every_kind():
    texts = {"knet": knet(), "at2": at2(), "esm": esm(), "v2": V2, "smc": smc(), "csv": "t,NS (g)\n0,1\n.1,2\n.2,3\n"}
    files = {name: text.encode() for name, text in texts.items()}
    files["own"] = b"# gmcore records,format 1\n# dt,0.1\n# start,2020-01-01T00:00Z\n# station.lat,1\n" + files["csv"]
    files |= {"jma": JMA, "xlsx": workbook([["t", "a (g)"], [0, 1], [1, 2]])}
    files |= {"mseed": seismic("MSEED"), "sac": seismic("SAC"), "zip": zipped({"a": files["at2"]})}
    return files | {"tar": tarred({"a": files["at2"]}), "tgz": gzip.compress(tarred({"a": files["at2"]}), mtime=0)}
