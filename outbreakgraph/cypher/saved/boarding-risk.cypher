// How many infectious passengers board international flights to each country? Cypher alone.
// It is `risk` before the on-board SIR, with the catchments simplified: an airport's province where
// that has a report on the day, else its country. `risk` also joins provinces that have no airport.
// $boarding_factor = 3.75
// $window_days = 7
<route days>
WITH date($date) AS day, route_days
CALL (day, route_days) {
  MATCH (a:Airport)-[leg:ROUTE {network: $network}]->(b:Airport)
  WHERE <leg holds>
  RETURN a, leg, b
  UNION ALL
  MATCH (a:Airport)-[leg:FLIGHT {network: $network, date: day}]->(b:Airport) RETURN a, leg, b
}
WITH day, a, b, sum(leg.passengers) AS counted,
     sum(CASE WHEN leg.passengers IS NULL THEN leg.seats END) AS seats
MATCH (a)-[:IN]->(home:Place)-[:IN*0..1]->(from:Country), (b)-[:IN*1..2]->(to:Country)
WHERE from <> to
WITH day, home, from, collect({to: to, counted: counted, seats: seats}) AS flows
CALL (day, home, from) {
  MATCH (now:Report {outbreak: $outbreak, date: day})-[:FOR]->(catchment:Place)
  WHERE catchment IN [home, from] AND now.total_cases IS NOT NULL
  RETURN catchment, now.total_cases AS total ORDER BY catchment = from LIMIT 1
}
CALL (day, catchment) {
  MATCH (catchment)<-[:FOR]-(before)
  WHERE before.outbreak = $outbreak AND before.total_cases IS NOT NULL
    AND before.date <= day - duration({days: $window_days})
  WITH before ORDER BY before.date DESC LIMIT 1
  RETURN sum(before.total_cases) AS earlier
}
MATCH (:Outbreak {name: $outbreak})-[covers:COVERS]->(catchment)
OPTIONAL MATCH (factor:LoadFactor {id: from.market + ' ' + left(toString(day), 7)})
WITH flows, coalesce(factor.value, 0.8) AS filled,
     $boarding_factor * toFloat(total - earlier) / coalesce(covers.population, catchment.population) AS share
UNWIND flows AS flow
RETURN flow.to.id AS id, flow.to.name AS name,
       sum((flow.counted + flow.seats * filled)
           * CASE WHEN share < 0 THEN 0 WHEN share > 1 THEN 1 ELSE share END) AS boarders
ORDER BY boarders DESC, id
