"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

InputPath = Annotated[
    Path,
    typer.Argument(metavar="INPUT", help="A benchmark file, instance JSON, workbook or folder of CSV files."),
]
SolutionPath = Annotated[Path, typer.Argument(metavar="SOLUTION", help="A solution JSON file.")]
Format = Annotated[
    str | None,
    typer.Option("--format", metavar="NAME", help="The format of INPUT, if its content should not decide."),
]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the plan: .json .csv .xlsx .geojson .html .png .svg. May be repeated.",
    ),
]
