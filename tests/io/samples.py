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
    files = {name: text.encode() for name, text in (texts | with_waves()).items()}
    files["own"] = b"# gmcore records,format 1\n# dt,0.1\n# start,2020-01-01T00:00Z\n# station.lat,1\n" + files["csv"]
    files |= {"jma": JMA, "xlsx": workbook([["t", "a (g)"], [0, 1], [1, 2]])}
    files |= {"mseed": seismic("MSEED"), "sac": seismic("SAC"), "zip": zipped({"a": files["at2"]})}
    return files | {"tar": tarred({"a": files["at2"]}), "tgz": gzip.compress(tarred({"a": files["at2"]}), mtime=0)}


WAVE = (100 * np.sin(np.arange(240) / 4) * np.hanning(240)).round(2)  # gal
PEAK = float(np.abs(WAVE).max())


def wrapped(values, count, spec):
    fields = [format(value, spec) for value in values]
    return "".join("".join(fields[k : k + count]) + "\n" for k in range(0, len(fields), count))


def table(header, *columns, joint=",", spec=".6g"):
    rows = (joint.join(format(value, spec) for value in row) for row in zip(*columns, strict=True))
    return "\n".join([*([header] if header else []), *rows, ""])


TIMES = np.arange(240) / 100


def nied_csv(kik=False):
    names = "1(gal),2(gal),3(gal),4(gal),5(gal),6(gal)" if kik else "N-S(gal),E-W(gal),U-D(gal)"
    count = names.count("gal")
    header = [
        *("K-NET CSV", "Event", "OriginTime,Latitude,Longitude,Depth(km),Magnitude"),
        *("2020/01/01 09:00:00,35.000,139.000,10,6.0", "Station"),
        "Code,Latitude,Longitude," + ("Height1(m),Height2(m)" if kik else "Height(m)"),
        "TST001,35.5,139.0," + ("-88,12" if kik else "12"),
        *("Record", "SamplingFrequency(Hz)", "100", "DurationTime(s)", "2", "Offset", names),
        ",".join(f"{5 * k}.00" for k in range(count)),
        f"Time,RelativeTime(s),{names}",
    ]
    rows = [
        f"2020/01/01 09:00:{10 + time:05.2f},{time:.2f},"
        + ",".join(f"{(k + 1) * value + 5 * k:.2f}" for k in range(count))
        for time, value in zip(TIMES, WAVE, strict=True)
    ]
    return "\n".join([*(f"#{line}" for line in header), *rows, ""])


AFAD = (
    "EVENT_NAME: 2020\nEVENT_DATE_YYYYMMDD: 2020/01/02\nEVENT_TIME_HHMMSS: 03:04:05.00000\nSTATION_CODE: 0101\n"
    "LOCATION: Some_Town\nVS30_M/S: None\nDATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: 2020/01/02 03:04:01.1234567\n"
    "SAMPLING_INTERVAL_S: 0.01\nNDATA: 240\nSTREAM: HNE\nUNITS: cm/s^2\nDATA_TYPE: Acceleration\n"
) + wrapped(WAVE, 1, ".2f")


def cosmos(kind="acceleration", unit="cm/sec2(04)", azimuth=90, seed="HNE"):
    integers, reals = [-999] * 100, [-999.0] * 100
    integers[53] = azimuth
    reals[:2], reals[9:13], reals[33], reals[61] = (35.5, -120.0), (35.0, -120.5, 8.0, 6.1), 0.02, 10.0
    return (
        f"Corrected {kind:<16}(Format v01.20 with 13 text lines)\nOrigin: 2020/01/02 03:04:05 UTC\n"
        "Statn No: 00-000001 Code:XX-TEST\nRcrd start time: 01/02/2020, 03:04:01.500 UTC\n"
        f" 100 Integer-header values follow on  10 lines, Format= (10I8)\n{wrapped(integers, 10, '8d')}"
        f" 100 Real-header values follow on  20 lines, Format= (5F15.6)\n{wrapped(reals, 5, '15.6f')}"
        f"   1 Comment line(s) follow\n|<SCNL>TEST.{seed}.XX.--\n"
        f"     240 {kind} pts, approx 2 secs, units={unit},Format=(8F7.2)\n"
        + wrapped(WAVE, 8, "7.2f")
        + "End-of-data\n"
    )


def csmip(volume, location="Ground", channel="360 Deg"):
    header = (
        "Start time:  1/02/20, 03:04:05.0 UTC\nStation No. 7   35.000N, 120.000W\n"
        f"Chan  1: {channel}      Location: {location}\n"
    )
    if volume == 3:
        return f"Response and Fourier amplitude spectra\nCorrected accelerogram\n{header}   .040   .042\n/&\n"
    if volume == 2:
        opening = "   240 points of accel data equally spaced at  .010 sec, in cm/sec2. (8f10.5)\n"
        return f"Corrected accelerogram\n{header}{opening}{wrapped(WAVE, 8, '10.5f')}/&\n"
    opening = "   240 Accelerogram points at 100 pts/sec in units of g .      Format: (8f9.6)\n"
    return f"Uncorrected Accelerogram Data\n{header}{opening}{wrapped(WAVE / 980.665, 8, '9.6f')}/&\n"


def geonet(component="S30E"):
    text = [""] * 16
    text[:2] = "Corrected accelerogram 1 GNS Science", "Site TEST      41 30 00S  174 45 00E"
    text[8:11] = (
        "Epicentre  41 00 00S 174 00 00E  Dist   23km  Depth   20km M  5.00",
        "Number of points   240",
        "Instrument corrected data at 0.010 sec intervals",
    )
    text[12:14] = f"Component {component}", "Acceleration:  peak    999.0 mm/s/s"
    integers = [2020, 1, 2, 3, 4, 55, 0, 0, 2020, 1, *[0] * 8, 2, 3, *[0] * 18, 4, 1500]
    numbers = wrapped(integers, 10, "8d") + wrapped([0] * 60, 10, "8.3f")
    return "\n".join([*text, ""]) + numbers + wrapped([*(10 * WAVE), *[7] * 480], 10, "8.1f")


CWA = (
    "#Earthquake Information\n#Origin Time(GMT+08): 2020/01/02-11:04:05\n#EpicenterLongitude(E): 121.5\n"
    "#EpicenterLatitude(N): 24.0\n#Depth(km): 10.0\n#Magnitude(Ml): 6.0\n\n#StationCode: TST\n"
    "#StartTime(GMT+08): 2020/01/02-11:04:01.000\n#RecordLength(sec): 2.4\n#SampleRate(Hz): 100\n"
    "#AmplitudeUnit:  gal. DCoffset(corr)\n#DataSequence: Time U(+); N(+); E(+)\n"
) + table("", TIMES, WAVE, 2 * WAVE, 3 * WAVE, joint="", spec="10.3f")
DEEPSOIL = table("240\t0.01", TIMES + 0.01, WAVE / 980.665, joint="\t")
USC = (
    "CORRECTED ACCELEROGRAM  IIAA001\nFILE 0\nSTATION USC# 0001\nUNITS ARE SEC AND G/10\n"
    + wrapped([0] * 100, 16, "5d")
    + "   240 POINTS OF ACC DATA EQUALLY SPACED AT   .010 SEC.  IN UNITS CM/SEC/SEC\n"
    + wrapped(WAVE, 8, "10.3f")
    + "   240 POINTS OF VEL DATA\n"
    + wrapped(WAVE / 9, 8, "10.3f")
)
KNET_SOIL = (
    "       N-Value    P,S-Velocity   Density           Soil Column\n          (m/s)  (g/cm^3)\n-------\n"
    "   1m         2       400   110      1.60       0.00m -   2.20m  C\n"
    "   2m         4       400   110      1.65       2.20m -   4.00m  G\n"
    "   3m        40      1500   380      1.90\n   4m        99      1500   520      2.05\n   5m \n"
)
KIKNET_PROFILE = (
    " No Thickness   Depth    Vp       Vs\n        (m)       (m)    (m/s)    (m/s)\n"
    " 1,    4.00,    4.00,  400.00,  130.00\n 2,   16.00,   20.00, 1600.00,  400.00\n"
    " 3, ------, -------, 2500.00, 900.00\n"
)


def boring_xml(tests, layers=((2, "粘土"), (4, "砂礫")), name="B-1", water=("-99.99", "1.5"), version="3.00"):
    """Tests as (depth, blows, penetration, remark)."""

    def element(tag, **parts):
        return f"<{tag}>{''.join(f'<{tag}_{key}>{value}</{tag}_{key}>' for key, value in parts.items())}</{tag}>"

    keys = ("開始深度", "合計打撃回数", "合計貫入量", "備考")
    body = [element("岩石土区分", 下端深度=bottom, 岩石土名=soil) for bottom, soil in layers]
    body += [element("標準貫入試験", **dict(zip(keys, test, strict=False))) for test in tests]
    body += [element("孔内水位", 孔内水位=level) for level in water]
    return (
        f'<ボーリング情報 DTD_version="{version}"><ボーリング名>{name}</ボーリング名>{"".join(body)}</ボーリング情報>'
    )


def with_waves():
    """Texts that each hold WAVE as their first record."""
    return {
        "nied": nied_csv(),
        "afad": AFAD,
        "cosmos": cosmos(),
        "v1": csmip(1),
        "geonet": geonet(),
        "cwa": CWA,
        "deepsoil": DEEPSOIL,
        "wrapped": "dt = 0.01 s, unit: gal\n" + wrapped(WAVE, 7, "7.2f"),
        "pairs": "Acceleration (gal)\n" + wrapped(np.column_stack([TIMES, WAVE]).ravel(), 8, "9.3f"),
    }
