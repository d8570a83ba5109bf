"""ICES's length-based indicators and advice rules for stocks in category 3."""

from meanlength.models.ices.advice import ices_advice
from meanlength.models.ices.result import IcesAdvice

__all__ = ["IcesAdvice", "ices_advice"]
