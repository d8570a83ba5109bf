"""The words that people use for units and measurements."""

_UNITS = {
    "mm": "mm millimeter millimeters millimetre millimetres",
    "cm": "cm centimeter centimeters centimetre centimetres",
    "in": "in inch inches",
}
LENGTH_UNITS = {word: unit for unit, words in _UNITS.items() for word in words.split()}
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4}
LENGTH_TYPES = {"fl": "fork", "tl": "total", "sl": "standard", "cl": "carapace"}
