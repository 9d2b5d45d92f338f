"""What is offered when a calc fails."""

import pytest

from clausework.app.least_changes import least_changes
from clausework.base.giving_way import only_while
from clausework.compiler.load import load_rules_for
from clausework.jobs.job_file import read_job
from clausework.jobs.running import run_calc
from support import ROOT

BRACKET = {"V": "5 kN", "e": "60 mm", "t": "10 mm", "size": "M12", "n": 2}


def offered(rules, rule, inputs, system=None):
    entry, calc, _ = run_calc(rules, rule, inputs)
    assert calc.status in ("fail", "outside")
    return {each.item.name: each.typed for each in least_changes(rules, entry, calc, system)}


@pytest.fixture
def works(workspace):
    return load_rules_for(["works.bracket"], workspace.folders())


def test_sizes_are_offered_and_no_action_eccentricity_or_strength(works):
    # By hand, 0.72 kNm needs 10.95 mm at a width of 80 mm, or a width of 96 mm at 10 mm.
    assert offered(works, "works.bracket", BRACKET | {"V": "12 kN"}) == {"t": "11 mm", "b": "96 mm"}


def test_a_search_that_is_no_longer_wanted_stops_at_once_and_harms_no_other(works):
    inputs, asked, found = BRACKET | {"V": "12 kN"}, [], None
    with only_while(lambda: asked.append(True) or len(asked) < 40):
        found = offered(works, "works.bracket", inputs)
    assert (found, len(asked)) == (None, 40)
    assert offered(works, "works.bracket", inputs) == {"t": "11 mm", "b": "96 mm"}


def test_a_count_and_a_choice_are_offered(works):
    inputs = BRACKET | {"V": "50 kN", "t": "30 mm"}
    assert offered(works, "works.bracket", inputs) == {"size": "M16", "n": "3"}


def test_inches_go_by_sixteenths(works):
    found = offered(works, "works.bracket", BRACKET | {"V": "12 kN", "t": "1/4 in"})
    assert found == {"t": "7/16 in"}


def test_nothing_is_offered_that_passes_by_leaving_a_check_unmade(sketch):
    rules = sketch("""
        input V [kN] "Shear"
        input zone one of "seismic", "quiet" "Zone"
        ~check usual: V <= 20 kN
        ~check seismic: V <= 5 kN
          only if zone == "seismic"
    """).compile()
    assert offered(rules, "p.c", {"V": "10 kN", "zone": "seismic"}) == {}


def test_a_choice_or_count_that_lowers_an_action_is_not_offered(sketch):
    rules = sketch("""
        input use one of "crowd", "home" "Use"
        input floors whole "Floors"
        ~q [kN] = cases
          5 kN if use == "crowd"
          2 kN otherwise
        ~check load: q * floors <= 9 kN
    """).compile()
    assert offered(rules, "p.c", {"use": "crowd", "floors": 2}) == {}


def test_a_design_that_finds_no_plate_is_not_offered_a_shorter_lever(sketch):
    rules = sketch("""
        input e [mm] > 0 "Eccentricity"
        input b [mm] > 0 "Width"
        ~t [mm] = least of {5 mm, 10 mm} where 12 kN * e <= b * t^2 * 75 MPa
        ~check bending: 12 kN * e <= b * t^2 * 75 MPa
    """).compile()
    assert offered(rules, "p.c", {"e": "60 mm", "b": "80 mm"}) == {"b": "96 mm"}


@pytest.mark.parametrize(
    ("job", "thin"),
    [
        ("rhs_splice", "12 mm"),
        ("hss_hanger", "3/8 in"),
        ("moment_end_plate", "3/8 in"),
        ("en1993_end_plate", "12 mm"),
    ],
)
def test_each_whole_connection_is_offered_a_plate_that_passes(job, thin):
    calc = read_job(ROOT / "reports" / f"{job}.toml").calcs[0]
    rules, inputs = load_rules_for([calc.rule]), calc.inputs | {"t_p": thin}
    found = offered(rules, calc.rule, inputs)
    assert "t_p" in found
    for name, typed in found.items():
        assert run_calc(rules, calc.rule, inputs | {name: typed}).calc.status == "pass"


def test_a_shorter_lever_is_not_offered_to_meet_a_limit(sketch):
    rules = sketch("""
        input P [kN] "Load"
        input e [mm] > 0 "Eccentricity"
        input t [mm] > 0 "Thickness"
        ~check load: P <= t * 20 [kN/mm]
        ~limit tested: P * e <= 9 kNm
        ~limit thin: t <= 12 mm
    """).compile()
    assert offered(rules, "p.c", {"P": "100 kN", "e": "100 mm", "t": "10 mm"}) == {}
    assert offered(rules, "p.c", {"P": "100 kN", "e": "90 mm", "t": "15 mm"}) == {"t": "12 mm"}


def test_nothing_that_the_rule_says_is_imposed_is_offered(sketch):
    rules = sketch("""
        inputs "Loading" imposed
        input P [kN] "Load"
        input e [mm] > 0 "Eccentricity"
        inputs "Plate"
        input imposed [mm] > 0 "Thickness"
        ~check load: P <= imposed * 900 kN / e
    """).compile()
    inputs = {"P": "100 kN", "e": "100 mm", "imposed": "10 mm"}
    assert offered(rules, "p.c", inputs) == {"imposed": "12 mm"}
