"""`gmcore validate`: the papers' numbers beside those computed now."""

from argparse import ArgumentParser, Namespace

from gmcore.cli import common
from gmcore.validation import checks, real_records, sources


def add_arguments(parser: ArgumentParser) -> None:
    common.add_output(parser, "also write the table to this .csv, .xlsx or .json file")


def run(options: Namespace) -> int:
    common.check_outputs(options)
    table = checks.table()
    if options.output:
        common.emit_table(table, options)
    real = real_records.table()
    print(
        "The laws on real records",
        real[real["Group"] == real_records.ALL].drop(columns="Group").to_string(index=False),
        sep="\n",
    )
    print(real_records.METHOD, real_records.CREDIT, sep="\n")
    for paper, rows in table.groupby("Paper", sort=False):
        print(f"\n{paper}")
        for _, name, printed, computed, difference, verdict, held, note in rows.itertuples(index=False):
            print(f"  {name:<78}{printed:9.4g}{computed:9.4g}{difference:+8.1f}%  {verdict} ({held}). {note}".rstrip())
    print("\nPrinted, but not repeated", *(f"{what}: {why}." for what, why in sources.NOT_REPEATED), sep="\n  ")
    print("\nCorrections to the scans")
    for where, scan, used, evidence in sources.corrections().itertuples(index=False):
        print(f"  {where}: {used}, not {scan}. {evidence}.")
    print("\nProvisional", *sources.PROVISIONAL, sep="\n  ")
    return int((table["Verdict"] == checks.FAILS).any())
