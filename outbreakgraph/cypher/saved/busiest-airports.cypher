// Which airports have the most departures in the network's daily routes?
// $top = 20
// $date = null
<route days>
MATCH (a:Airport)-[r:ROUTE {network: $network}]->(b:Airport)
WHERE <r holds>
RETURN a.id AS id, a.name AS name, count(r) AS flights, count(DISTINCT b) AS destinations,
       round(sum(coalesce(r.seats, r.passengers))) AS seats
ORDER BY seats DESC LIMIT $top
