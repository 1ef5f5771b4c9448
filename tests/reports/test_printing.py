from msgspec.structs import replace
from pypdf import PdfReader

from stowplanner import write
from stowplanner.model.ship.vessel import Estimate
from tests.barge import box, project, vessel


def pages(of, path):
    write(of, path)
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_the_pdf_has_all_its_parts(qapp, planned_feeder, tmp_path):
    found = pages(planned_feeder, tmp_path / "plan.pdf")
    parts = (
        "General plan",
        "Loading condition",
        "Dangerous goods",
        "Reefers",
        "Work list",
        "Bay 05 (06)",
        "Place and date",
    )
    assert [part for part in parts if part.lower() not in " ".join(found).lower()] == []
    assert all("planning aid" in page for page in found)


def test_it_says_what_is_estimated_or_unfinished_and_keeps_text_as_text(qapp, tmp_path):
    ship = replace(vessel(), name="<i>Barge</i>", estimated=(Estimate.LIGHTSHIP,))
    first = pages(project(box(at="0020002"), box(), ship=ship), tmp_path / "plan.pdf")[0]
    assert [words for words in ("<i>Barge</i>", "stimated", "1 box") if words not in first] == []
