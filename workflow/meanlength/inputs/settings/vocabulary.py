"""The words that people use for units, measurements and settings."""

_UNITS = {
    "mm": "mm millimeter millimeters millimetre millimetres",
    "cm": "cm centimeter centimeters centimetre centimetres",
    "in": "in inch inches",
}
LENGTH_UNITS = {word: unit for unit, words in _UNITS.items() for word in words.split()}
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4}
LENGTH_TYPES = {"fl": "fork", "tl": "total", "sl": "standard", "cl": "carapace"}

# What DLMtool, LBSPR, LBB, LIME, TropFishR, Stock Synthesis and FishBase call a key of stock.yaml
_OTHER_NAMES = {
    "linf": "linf loo linfinity vblinf linfuser latamax asymptoticlength",
    "k": "vbk kappa vonbertk growthrate",
    "t0": "to tzero vbt0 a0",
    "m": "mort natm natmort mortality naturalmortality",
    "mk": "mk mkuser moverk mkratio",
    "lmat": "l50 lm lm50 m50 ml50 lmat50 mat50 maturity lengthatmaturity",
    "lmat95": "l95 lm95 m95 ml95 mat95",
    "lw_a": "a wla lwa walpha wtlen1 alpha",
    "lw_b": "b wlb lwb wbeta wtlen2 beta fecb",
    "max_age": "tmax amax maxage agemax longevity",
    "lc": "lfs lcuser lprime",
    "cv_length": "cvlinf lencv cvlen",
    "cv_m": "cvmort",
    "cv_k": "cvvbk",
    "bin_width": "binwidth binsize",
    "length_unit": "unit units lunits",
    "life_history": "growth",
    "where": "filter subset select gear gearsuser startyear endyear yearsuser",
}
KEYS = {name: key for key, names in _OTHER_NAMES.items() for name in names.split()}
