"""How far a stock's verdict can be trusted: uncertainty, reruns and a checklist."""
