// Count a network's new flights, and the day that they cover.
MATCH (n:Network {name: $network})
SET n.legs = n.legs + $added,
    n.days = CASE WHEN $date IN n.days THEN n.days ELSE n.days + $date END
