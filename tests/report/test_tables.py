"""CSV files and workbooks of a plan."""

import csv
from dataclasses import replace

import numpy as np
import openpyxl

import lrp2e
from lrp2e._model.solution import Alternative, Run
from support.plans import infeasible_result, result_of, small_instance, small_result, without_coordinates

AWKWARD = ("=1+1", "007", '"a", b', "@SUM(A1)", "#N/A", "1e5", "Zürich")


def csv_rows(result, folder):
    result.write(folder / "plan.csv")
    with (folder / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def workbook(result, folder):
    result.write(folder / "plan.xlsx")
    return openpyxl.load_workbook(folder / "plan.xlsx")


def test_a_route_is_listed_stop_by_stop(tmp_path):
    """A 3-4-5 triangle at 30 an hour, with five minutes at each stop."""
    rows = csv_rows(small_result(), tmp_path)
    assert ",".join(rows[0]) == (
        "plan,level,route,facility,stop,id,action,delivery,on_board,leg_distance,distance,minutes,x,y"
    )
    assert [",".join(row.values()) for row in rows[:8]] == [
        "feasible,first,1,P1,0,P1,depart,,4.3,0,0,,10,0",
        "feasible,first,1,P1,1,S1,deliver,0.3,4,10,10,,0,0",
        "feasible,first,1,P1,2,S2,deliver,4,0,20,30,,20,0",
        "feasible,first,1,P1,3,P1,return,,0,10,40,,10,0",
        "feasible,second,1,S1,0,S1,depart,,0.3,0,0,0,0,0",
        "feasible,second,1,S1,1,C1,deliver,0.1,0.2,3,3,6,0,3",
        "feasible,second,1,S1,2,C2,deliver,0.2,0,4,7,19,4,3",
        "feasible,second,1,S1,3,S1,return,,0,5,12,34,0,0",
    ]
    assert len(rows) == 11


def test_coordinates_are_the_users_own(tmp_path):
    row = csv_rows(small_result(small_instance(geographic=True)), tmp_path)[0]
    assert (row["lat"], row["lon"]) == ("60", "10.1")
    assert list(csv_rows(small_result(without_coordinates(small_instance())), tmp_path)[0])[-1] == "minutes"
    assert csv_rows(small_result(without_coordinates(small_instance(), ["P1"])), tmp_path)[0]["x"] == ""


def test_an_infeasible_plan_says_so_on_every_row_and_lists_who_is_left_out(tmp_path):
    rows = csv_rows(infeasible_result(), tmp_path)
    assert {row["plan"] for row in rows} == {"INFEASIBLE"}
    assert (rows[-1]["id"], rows[-1]["action"]) == ("C2", "not served")


def test_a_missing_road_is_named(tmp_path):
    instance = without_coordinates(small_instance())
    matrix = instance.second_level.distances
    values = np.array(matrix.values)
    values[0, 1] = np.inf
    fleet = replace(instance.second_level, distances=lrp2e.Distances(matrix.ids, values))
    rows = csv_rows(small_result(replace(instance, second_level=fleet)), tmp_path)
    assert [row["leg_distance"] for row in rows[5:8]] == ["3", "no road", "5"]


def test_routes_keep_their_number_when_an_empty_one_is_left_out(tmp_path):
    solution = small_result().solution
    solution = replace(solution, second_level=[lrp2e.Route("S3", []), *solution.second_level])
    rows = csv_rows(result_of(small_instance(), solution), tmp_path)
    assert {row["route"] for row in rows if row["level"] == "second"} == {"2", "3"}


def test_ids_stay_text_in_a_csv_file(tmp_path):
    ids = {row["id"] for row in csv_rows(small_result(small_instance(AWKWARD)), tmp_path)}
    assert ids == {"'=1+1", "007", '"a", b', "'@SUM(A1)", "#N/A", "Zürich"}


def test_ids_stay_text_in_a_workbook(tmp_path):
    book = workbook(infeasible_result(small_instance(AWKWARD, name="=2+2")), tmp_path)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n", "b"}
    assert {*AWKWARD, "=2+2"} <= {cell.value for cell in cells}


def test_a_workbook_holds_the_whole_plan(tmp_path):
    other = Alternative(("S1", "S3"), ("P1",), 240.0)
    result = small_result(run=Run("race", "cpp", 2**64 - 1, 9, 1.0), alternatives=(other,))
    book = workbook(result, tmp_path)
    assert book.sheetnames == ["summary", "stops", "routes", "sites", "alternatives"]
    summary = dict(book["summary"].values)
    assert (summary["Plan"], summary["Total cost"], summary["Seed"]) == ("feasible", 231, str(2**64 - 1))
    assert (summary["First-level travel"], summary["Second-level travel"]) == (80, 22)
    assert [row[-1] for row in book["routes"].values] == ["cost", 87, 13, 11]
    assert [row[2:4] for row in book["sites"].values][-2:] == [("S2", True), ("S3", False)]
    assert list(book["alternatives"].values)[1] == ("S3", "S2", 240, 9)
    assert book["stops"].max_row == 12


def test_an_infeasible_workbook_opens_on_the_verdict(tmp_path):
    book = workbook(infeasible_result(), tmp_path)
    assert book.active["B1"].value == "INFEASIBLE"
    assert [row[0] for row in book["violations"].values] == ["constraint", "unserved", "vehicle_capacity"]
