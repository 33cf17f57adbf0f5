"""Co-movement networks and pandemic risk scores (So, Chu, Tiwari and Chan 2021)."""
