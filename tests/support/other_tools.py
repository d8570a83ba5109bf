"""The same made-up fish, in the tables of six other tools."""

# Every layout below holds these fish: 4 of mean 32.5 in 2018, and 5 of mean 33.4 in 2019.
FISH = {2018: (4, 32.5), 2019: (5, 33.4)}
HL = ["RecordType", "Year", "SpecCode", "TotalNo", "NoMeas", "SubFactor", "LngtCode", "LngtClass"]
HL += ["HLNoAtLngt"]
COUNTED = [(2018, 31, 2), (2018, 33, 1), (2018, 35, 1), (2019, 31, 1), (2019, 33, 2), (2019, 35, 2)]
LAYOUTS = {
    "an LBB table": [["Stock", "Year", "Length", "CatchNo"], *(["A", *row] for row in COUNTED)],
    "DATRAS": [
        ["RecordType", "Year", "HaulNo", "HaulDur"],
        *(["HH", 2018, haul, 30] for haul in range(250)),
        HL,
        *(["HL", year, 7, 9, 9, 1, 2, length - 1, n] for year, length, n in COUNTED),
        ["HL", 2019, 7, 40, -9, 1, -9, -9, -9],
        ["RecordType", "Year", "SpecCode", "LngtCode", "LngtClass", "Age", "CANoAtLngt"],
        ["CA", 2018, 7, 1, 70, 9, 1],
    ],
    "SS-DL": [
        ["Year", "Month", "Fleet", "Sex", "Nsamps", 30, 32, 34],
        [2018, 7, 1, 1, 2, 50.5, 0, 0],
        [2018, 7, 1, 2, 2, 0, 0.5, 0.5],
        [2019, 7, 1, 0, 5, 1, 2, 2],
        [2019, 7, -1, 0, 9, 9, 0, 0],
    ],
    "sampling date": [
        ["ML", "15/02/2018", "15/08/2018", "15/02/2019"],
        *([31, 1, 1, 1], [33, 0, 1, 2], [35, 1, 0, 2]),
    ],
    "LBSPR": [[2018, 2019], [31, 31], [31, 33], [33, 33], [35, 35], ["NA", 35]],
    "DLMtool": [
        *(["Name", "Made up"], ["Year", 2018, 2019], ["Catch", 10, 12.5], ["CV Catch", 0.2]),
        *(["Mean length", 1, 2], ["CAA 2018", 5, 6, 7], ["Vuln CAL", 0.1, 1, 1]),
        *(["CAL_bins", 30, 32, 34, 36], ["CAL 2018", 2, 1, 1], ["CAL_2019", 1, 2, 2, "NA"]),
        ["LHYear", 2019],
    ],
}
