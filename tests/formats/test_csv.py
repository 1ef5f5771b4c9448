import csv

import pytest

from stowplanner import FileError, evaluate, read, write
from stowplanner.assess.summary import summary
from tests.barge import box, cells, project

HEADER = "container,size_type,gross_mass_kg,load_port,discharge_port"
CLEAN = f"{HEADER}\nTSTU0000014,45G1,24000,A,B\nTSTU0000020,22G1,2200,A,C\n"
CONTRACT = f"{HEADER},cell,lcg_m,tcg_m,vcg_m,sequence,crane,yard_block,yard_bay,yard_row,yard_tier"


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "list.csv").write_bytes(text.encode(encoding))
    return tmp_path / "list.csv"


def test_a_plan_is_written_a_row_a_box(tmp_path):
    write(project(box(came="0020002"), box(mass=8.5, at="0020004"), box(), yard=[[None, 1]]), tmp_path / "plan.csv")
    rows = [",".join(row[:15]) for row in csv.reader((tmp_path / "plan.csv").read_text().splitlines())]
    assert rows == [
        CONTRACT,
        ",42G1,10000,,B,0020002,10.000,0.000,2.296,,,,,,",
        ",42G1,8500,,B,0020004,10.000,0.000,4.886,1,,Y,1,1,2",
        ",42G1,10000,,B,,,,,,,,,,",
    ]


def test_a_plan_reads_back_onto_its_ship(tmp_path, feeder, planned_feeder):
    write(feeder, tmp_path / "ship.stow")
    write(planned_feeder, tmp_path / "plan.csv")
    back = read(tmp_path / "plan.csv", tmp_path / "ship.stow")
    assert back.plan == planned_feeder.plan
    assert summary(evaluate(back)) == summary(evaluate(planned_feeder))


def test_a_plan_alone_gives_its_counts_and_rotation_but_no_condition(tmp_path, planned_feeder):
    write(planned_feeder, tmp_path / "plan.csv")
    back = read(tmp_path / "plan.csv")
    assert back.voyage.calls == planned_feeder.voyage.calls[2:]
    assert (len(back.cargo), evaluate(back).gm_m, evaluate(back).restows) == (len(planned_feeder.cargo), None, None)


def test_a_load_list_adds_new_boxes_and_updates_known_ones(tmp_path):
    write(project(box(came="0020002"), box(number="TSTU0000014", at="0020004")), tmp_path / "ship.stow")
    merged = read(tmp_path / "ship.stow", saved(tmp_path, CLEAN))
    assert (merged.cargo.mass.tolist(), cells(merged)) == ([10, 24, 2.2], ["0020002", "0020004", ""])


def test_text_is_not_written_as_a_formula_and_reads_back(tmp_path):
    write(project(box(number="=1+1", port="B")), tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text().splitlines()[1].startswith("'=1+1,")
    assert read(tmp_path / "plan.csv").cargo[0].number == "=1+1"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace("\n", "\r\n"), "utf-16"),
        (CLEAN.replace(",", ";").replace("24000", "24.000,0"), "utf-8"),
        (CLEAN.replace(",", "\t").lower(), "utf-16-le"),
        ("Ladeliste für Kai 3\n\n" + CLEAN.replace("\nT", "\n,,,,\nT"), "cp1252"),
        (CLEAN.replace("24000", '"24,000"').replace("TSTU0", " TSTU 0"), "utf-8"),
    ],
)
def test_other_spellings_give_the_same_boxes(tmp_path, text, encoding):
    assert read(saved(tmp_path, text, encoding)).cargo == read(saved(tmp_path, CLEAN)).cargo


def test_every_bad_row_is_listed_with_its_line(tmp_path):
    with pytest.raises(FileError) as refusal:
        read(saved(tmp_path, CLEAN + "X,45G1,heavy,A,B\nY,box,9000,A,B\nTSTU0000014,45G1,9000,A,B\n"))
    assert [line.split(": ")[0][-6:] for line in str(refusal.value).splitlines()] == ["line 4", "line 5", "line 6"]
    assert "'heavy' is not a number" in str(refusal.value)
