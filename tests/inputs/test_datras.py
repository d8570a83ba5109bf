"""The length codes, raising factors and record types of DATRAS and MEDITS. All fish are made up."""

import pytest

from meanlength.series.annual import mean_lengths
from meanlength.series.composition import composition
from support.findings import codes, values_of
from support.other_tools import HL
from support.stock_folders import by_year, mentions, rows, text_of


def test_datras_records_that_are_invalid_or_per_hour_get_a_warning(folder):
    hauls = "RecordType,Year,HaulVal,DataType\nHH,2018,I,R\nHH,2018,V,C\nHH,2018,V,C\n"
    fish = "RecordType,Year,SpecVal,LngtCode,LngtClass,HLNoAtLngt\n"
    fish += "HL,2018,1,1,40,2\nHL,2018,0,1,41,2\n"
    warnings = folder.read(hauls + fish).warnings
    assert values_of("datras_invalid_hauls", warnings) == {"hauls": 1}
    assert values_of("datras_counts_per_hour", warnings) == {"hauls": 2}
    assert values_of("datras_invalid_records", warnings) == {"rows": 1}
    assert mentions(warnings, "row 7", "{where: {SpecVal: 1}}")
    assert not folder.read(fish, more="lengths: {where: {SpecVal: 1}}").warnings


def survey(*records):
    return text_of([HL, *(["HL", 2018, 7, 9, 9, *record] for record in records)])


@pytest.mark.parametrize(("unit", "size"), [("cm", 1), ("mm", 10)])
@pytest.mark.parametrize(
    ("code", "lower", "midpoint"),
    [(".", 312, 31.25), (0, 315, 31.75), (1, 31, 31.5), (2, 30, 31), (5, 30, 32.5)],
)
def test_each_length_code(folder, code, lower, midpoint, unit, size):
    settings = f"length_unit: {unit}\nlife_history: {{linf: {80 * size}, k: 0.2}}\n"
    stock = folder.read(survey([1, code, lower, 3]), settings=settings)
    assert by_year(stock) == {2018: (3, midpoint * size)}


def test_subfactor_raises_the_mean_but_not_the_sample_size(folder):
    stock = folder.read(survey([9, 1, 30, 2], [1, 1, 40, 2], [-9, 1, 42, 0]))
    assert by_year(stock) == {2018: (20, 31.5)}
    assert mean_lengths(stock, 30).loc[2018].tolist() == pytest.approx([31.5, 4])
    assert composition(stock)["count"].sum() == pytest.approx(4)
    assert set(stock.bins["upper"] - stock.bins["lower"]) == {1}


def test_a_missing_subfactor_is_one_and_is_named(folder):
    stock = folder.read(survey([2, 1, 30, 1], [-9, 1, 33, 1]))
    assert by_year(stock) == {2018: (3, 31.5)}
    assert values_of("raising_factor_absent", stock.warnings) == {"rows": 1}


def test_mixed_codes_keep_their_midpoints_and_share_the_widest_bins(folder):
    stock = folder.read(survey([1, ".", 304, 1], [1, 0, 305, 1], [1, 5, 30, 2]))
    assert by_year(stock) == {2018: (4, 31.55)}
    assert rows(composition(stock)) == [(2018, 30, 32.5, 35, 4)]


def test_datras_with_new_names_no_headers_or_only_ages(folder):
    new = "Year,SubsamplingFactor,LengthCode,LengthClass,NumberAtLength\n2018,2,0,315,3\n"
    assert by_year(folder.read(new)) == {2018: (6, 31.75)}
    haul = "1,XX,S,GOV,60,S,P,1,1,2018"
    bare = f"HH,{haul}{',-9' * 40}\nHL,{haul},W,7,1,-9,6,1,3,2,-9,-9,0,315,3\nCA,{haul},W,7\n"
    assert by_year(folder.read(bare)) == {2018: (6, 31.75)}
    ages = "RecordType,Year,LngtCode,LngtClass,CANoAtLngt\nCA,2018,1,31,2\n"
    assert codes(folder.read(ages).questions) == ["datras_ca_records"]


def test_survey_tables_that_were_changed_after_the_download(folder):
    stock = folder.read("Year,LngtCode,LngtClass,Cant\n2018,1,31,4\n2018,1,33,9\n")
    assert values_of("unread_numbers_could_be_counts", stock.questions) == {"columns": ["Cant"]}
    no_code = "Year,LngtClass,HLNoAtLngt\n2018,31,3\n2018,32,1\n2018,-9,-9\n"
    assert by_year(folder.read(no_code)) == {2018: (4, 31.75)}
    ages = "Year,LngtCode,LngtClass,NoAtALK\n2018,1,31,2\n"
    assert codes(folder.read(ages).questions) == ["datras_ca_records"]


def test_a_gear_called_hl_makes_no_exchange_file(folder):
    assert by_year(folder.read("gear,year,length\nHL,2018,31\nCA,2018,33\n")) == {2018: (2, 32)}


def test_two_species_under_the_newer_names(folder):
    table = "Year,SpeciesCodeType,SpeciesCode,LengthCode,LengthClass,NumberAtLength\n"
    stock = folder.read(table + "2018,W,7,1,31,2\n2018,W,8,1,32,2\n")
    assert values_of("groups_pooled", stock.warnings)["groups"] == ["7", "8"]


def test_aged_fish_under_the_newer_names(folder):
    ages = "Year,LengthCode,LengthClass,IndividualAge,NumberAtLength\n2018,1,31,4,2\n"
    assert codes(folder.read(ages).questions) == ["datras_ca_records"]


LONG = (
    "YEAR;GENUS;SPECIES;LENGTH_CLASSES_CODE;WEIGHT_OF_THE_FRACTION;WEIGHT_OF_THE_SAMPLE_MEASURED;"
    "LENGTH_CLASS;NUMBER_OF_INDIVIDUALS_IN_THE_LENGTH_CLASS_AND_MATURITY_STAGE\n"
)
SHORT = "year;genus;species;codlon;pfrac;pechan;length_class;nblon\n"


@pytest.mark.parametrize("header", [LONG, SHORT], ids=["long", "short"])
@pytest.mark.parametrize(("code", "half"), [("m", 0.05), (0, 0.25), (1, 0.5)])
def test_medits_classes_are_lower_edges_in_mm_and_subsamples_are_raised(folder, header, code, half):
    stock = folder.read(f"{header}2018;A;B;{code};900;100;300;2\n2018;A;B;{code};50;50;400;2\n")
    assert (by_year(stock), stock.warnings) == ({2018: (20, 31 + half)}, ())
    assert rows(stock.samples) == [(2018, 4)]


def test_medits_without_a_sample_weight_a_length_code_or_one_genus(folder):
    stock = folder.read(f"{LONG}2018;A;B;1;900;0;300;2\n2018;C;B;1;50;50;400;2\n")
    assert by_year(stock) == {2018: (4, 35.5)}
    assert values_of("raising_factor_absent", stock.warnings) == {"rows": 1}
    assert values_of("medits_genera_pooled", stock.questions) == {"genera": ["A", "C"]}
    no_code = "year,length_class,nblon\n2018,30,3\n2018,31,1\n"
    stock = folder.read(no_code, more="lengths: {columns: {count: nblon}}")
    assert by_year(stock) == {2018: (4, 30.75)}
