"""lrp2e check"""

import typer

from lrp2e._cli import options as shared
from lrp2e._cli.terminal import FAILED, say, tell


def check(
    source: shared.InputPath,
    solution: shared.SolutionPath,
    as_json: shared.AsJson = False,
    format: shared.Format = None,
    encoding: shared.Encoding = None,
    decimal: shared.DecimalMark = None,
) -> None:
    """Re-cost a solution and list each constraint that it breaks.

    Only the solution's routes are trusted. The exit status is 0 if it is feasible and 1 if not.
    """
    from lrp2e._cli.summary import check_summary
    from lrp2e._files import read
    from lrp2e._files.solution_json import read_result_and_claim, result_to_json

    instance = read(source, format=format, encoding=encoding, decimal=decimal)
    result, stated = read_result_and_claim(instance, solution)
    if stated is not None:
        tell(f"warning: {solution} states a cost of {stated:.12g}, but its routes cost {result.cost:.12g}")
    say(result_to_json(result).rstrip() if as_json else check_summary(result))
    if not result.feasible:
        raise typer.Exit(FAILED)
