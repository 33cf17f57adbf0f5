"""A user's files. The places are real; every count, flight and setting is invented."""

from pathlib import Path

import numpy as np
import pandas as pd

from scripts.release.stored import SOURCES_HOST

_AIRPORT_OF = {
    "Italy": "FCO",
    "Spain": "MAD",
    "France": "CDG",
    "Germany": "FRA",
    "Kenya": "NBO",
    "New South Wales": "SYD",
    "Victoria": "MEL",
    "Peru": "LIM",
    "Japan": "NRT",
    "India": "DEL",
}
_PROVINCES = {"New South Wales": "Australia", "Victoria": "Australia"}
_DAYS = pd.date_range("2021-01-01", "2021-03-11")

_TYPED = {
    "index-cases.csv": """
        source,target,date,nationality
        Italy,Spain,2021-01-08,Italy
        Italy,France,2021-01-14,Germany
        Spain,Germany,2021-01-20,
        Italy,Kenya,2021-01-26,Italy
        France,Australia,2021-02-01,France
        Spain,Peru,2021-02-13,Spain
        Germany,Japan,2021-02-19,India
        Japan,India,2021-02-25,Japan""",
    "dated.csv": """
        origin,destination,date,airline,passengers,seats,minutes
        FCO,MAD,2021-02-20,QA,150,,140
        FCO,MAD,2021-02-21,QA,90,180,140
        CDG,MAD,2021-02-21,QB,,200,120
        SYD,NRT,2021-02-21,QC,210,,570""",
    "tracked.csv": """
        callsign,number,typecode,origin,destination,firstseen,lastseen,day
        IBE101,IB101,A320,LIRF,LEMD,2021-02-21 08:00:00+00:00,2021-02-21 10:20:00+00:00,2021-02-21
        IBE103,IB103,A320,LIRF,LEMD,2021-02-21 15:00:00+00:00,2021-02-21 17:25:00+00:00,2021-02-21""",
    "timetable.dat": """
        QA,1,FCO,1,MAD,2,,0,320
        QB,2,MAD,2,CDG,3,,0,320 738""",
    "stringency.csv": """
        CountryCode,Jurisdiction,20Feb2021,21Feb2021
        ITA,NAT_TOTAL,60,70.5
        ESP,NAT_TOTAL,10,20""",
    "confirmed_US.csv": """
        UID,FIPS,Admin2,Province_State,Country_Region,Population,2/20/21,2/21/21
        1,1001.0,Autauga,Alabama,US,50000,3,5""",
    "confirmed_global.csv": """
        Province/State,Country/Region,Lat,Long,2/20/21,2/21/21
        ,Diamond Princess,0,0,2,4""",
    "populations.csv": """
        place,population
        Norway,5000000""",
    "seats.csv": """
        aircraft,seats
        A320,170
        B738,180""",
    "planes.dat": """
        "Narrow one","320","A320"
        "Narrow two","738","B738"
        """,
    "airlines.dat": """
        1,"Invented Air",\\N,"QA","QAA","INVENTED","Italy","Y"
        2,"Made-up Wings",\\N,"QB","QBB","MADE UP","Spain","Y"
        """,
    "airports.dat": """
        1,"Field","Nowhere","Spain","QQX","LEQX",40.1,-3.2,100,1,"E","Europe/Madrid","airport","User"
        """,
    "load-factors.csv": """
        Date,Global,Africa,Asia Pacific,Europe,Latin America,Middle East,North America
        28/02/2021,0.61,0.52,0.63,0.74,0.65,0.56,0.77""",
    "further-cases.csv": """
        place,date,total_cases,population
        Italy,2021-03-12,99000,10000000
        Portugal,2021-03-05,1,10000000
        Portugal,2021-03-12,70,10000000""",
    "further-flights.csv": """
        origin,destination,date,airline,passengers,minutes
        FCO,MAD,2021-02-20,QA,150,140
        FCO,MAD,2021-03-12,QA,160,140
        LIS,MAD,2021-03-12,QB,120,80""",
    "nordic/passengers.csv": """
        origin,destination,passengers,minutes
        OSL,MAD,300,230""",
    # It is read rightly only with the source's counts, date order, decimal mark, encoding and alias.
    "downloads/ministry.csv": """
        place;date;cases;deaths;recovered
        Nørdland;01/02/2021;1.200;1;10
        Nørdland;02/02/2021;1.300;2;20""",
    "scenario.toml": """
        name = "Every measure"
        close = ["country:ITA-ESP", "airport:NBO@50%", "route:CDG-MAD@0.25", "airline:QC@10%"]
        masks = false
        middle_seat_empty = true

        [occupancy]
        Germany = 0.4

        [places.Italy]
        susceptible = 9000000
        infected = 5000
        recovered = 100000

        [places.France]
        scale_susceptible = 0.5
        scale_infected = 2
        scale_recovered = 3""",
    "disease.toml": """
        name = "Invented flu"
        window_days = 5
        under_reporting = 4
        fit_to_fly = 0.6
        traveller_exposure = 0.8
        infectious_days = 6
        contact_risk = 0.2
        decay_per_metre = 0.5
        mask_failure = 0.3""",
    "sources.toml": f"""
        [[source]]
        name = "ministry"
        url = "{SOURCES_HOST}/ministry.csv"
        outbreak = "flu"
        kind = "cases"
        counts = "new"
        date_order = "dmy"
        decimal = ","
        encoding = "cp850"
        alias = {{ "Nørdland" = "NOR" }}
        timeout = 20
        retries = 1

        [[source]]
        path = "nordic/*.csv"
        network = "nordic"

        [[report]]
        to = "Spain"
        output = "spain.html"
        budget = 0.2
        screening = 0.5
        disease = "disease.toml"
        outbreak = "flu"
        network = "nordic"
        """,
}


def write_files(folder: Path) -> None:
    for name, text in _TYPED.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        lines = [line.strip() for line in text.strip().splitlines()]
        encoding = "cp850" if path.name == "ministry.csv" else "utf-8"
        path.write_text("\n".join(lines) + "\n", encoding=encoding)
    random = np.random.default_rng(0)
    _cases(random).to_csv(folder / "cases.csv", index=False)
    _routes(random).to_csv(folder / "routes.csv", index=False)


def _cases(random: np.random.Generator) -> pd.DataFrame:
    """Places are reached six days apart, and their cases swing in one of two rhythms."""
    rhythms = random.uniform(0.2, 1.8, (2, len(_DAYS)))
    tables = []
    for number, place in enumerate(_AIRPORT_OF):
        new_cases = 1 + random.poisson(200 * rhythms[number % 2])
        new_cases[: 6 * number + 1] = 0
        total_cases = new_cases.cumsum()
        table = {
            "country": _PROVINCES.get(place, place),
            "province": place if place in _PROVINCES else "",
            "date": _DAYS,
            "total_cases": total_cases,
            "total_deaths": total_cases // 100,
            "total_recovered": total_cases // 3,
            "population": 10_000_000 + 1_000_000 * number,
        }
        tables.append(pd.DataFrame(table))
    return pd.concat(tables)


def _routes(random: np.random.Generator) -> pd.DataFrame:
    """Everything flies to Rome and Madrid, and some other pairs are linked. A third give only seats."""
    rows = []
    for origin in _AIRPORT_OF.values():
        for destination in _AIRPORT_OF.values():
            is_flown = destination in ("FCO", "MAD") or random.random() < 0.5
            if origin == destination or not is_flown:
                continue
            seats = int(random.integers(200, 900))
            rows.append(
                {
                    "origin": origin,
                    "destination": destination,
                    "airline": random.choice(["QA", "QB", "QC"]),
                    "seats": seats,
                    "passengers": seats * 3 // 4 if random.random() < 2 / 3 else None,
                    "minutes": random.integers(60, 700),
                }
            )
    rows.append({"origin": "MAD", "destination": "BCN", "seats": 900, "minutes": 70})
    return pd.DataFrame(rows)
