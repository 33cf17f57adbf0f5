import pytest

import outbreakgraph as og
from tests.risk.test_risk import ITALY


def test_stringency_stands_beside_the_risk_and_adjusts_it_only_when_asked(small, write):
    with pytest.raises(og.InputError, match="No stringency index"):
        og.risk(small, stringency=True)
    rows = "CountryCode,Jurisdiction,22Feb2020\nITA,NAT_TOTAL,80\nFRA,NAT_TOTAL,20"
    og.load(small, write("stringency.csv", rows))
    assert og.risk(small, to="country:FRA").iloc[0][
        ["risk", "stringency"]
    ].tolist() == pytest.approx([600 * ITALY, 20])
    assert og.risk(small, to="country:FRA", stringency=True)["risk"][0] == pytest.approx(
        300 * ITALY
    )
    assert "risk_stringency" in set(
        og.validate(small, start="2020-02-22", end="2020-02-22")["indicator"]
    )
