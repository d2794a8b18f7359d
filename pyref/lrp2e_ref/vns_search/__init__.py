"""The variable neighbourhood search of Schwengerer, Pirkwieser and Raidl (2012)."""
