// How many infectious passengers board international flights to each country? Cypher alone.
// It is `risk` before the on-board SIR, with the catchments simplified: an airport's province where
// that has a report on the day, else its country. `risk` also joins provinces that have no airport,
// gives a rate to the days between reports, and spreads a first count of no stated period.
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
  USING INDEX SEEK now:Report(outbreak, date) // which Neo4j would scan, soon after a load
  WHERE catchment IN [home, from] AND now.total_cases IS NOT NULL
  RETURN catchment, now.total_cases AS total ORDER BY catchment = from LIMIT 1
}
UNWIND flows AS flow
WITH day, from, catchment, total, collect(flow) AS flows
CALL (day, catchment) {
  MATCH (catchment)<-[:FOR]-(before)
  WHERE before.outbreak = $outbreak AND before.total_cases IS NOT NULL
    AND before.date <= day - duration({days: $window_days})
  WITH before ORDER BY before.date DESC LIMIT 1
  RETURN head(collect(before)) AS before
}
CALL (day, catchment) {
  MATCH (catchment)<-[:FOR]-(after)
  WHERE after.outbreak = $outbreak AND after.total_cases IS NOT NULL
    AND after.date > day - duration({days: $window_days})
  RETURN after ORDER BY after.date LIMIT 1
}
MATCH (:Outbreak {name: $outbreak})-[covers:COVERS]->(catchment)
// The window's oldest count may cover days before it too, whose share is left out.
WITH *, coalesce(after.total_cases - before.total_cases, covers.first_new, after.total_cases) AS oldest,
     coalesce(duration.inDays(before.date, after.date).days, covers.first_days, 1) AS covered,
     $window_days - duration.inDays(after.date, day).days AS inside
WITH *, after.total_cases - oldest * CASE WHEN inside < covered THEN toFloat(inside) / covered ELSE 1 END AS earlier
OPTIONAL MATCH (factor:LoadFactor {id: from.market + ' ' + left(toString(day), 7)})
WITH flows, coalesce(factor.value, 0.8) AS filled,
     $boarding_factor * toFloat(total - earlier) / coalesce(covers.population, catchment.population) AS share
UNWIND flows AS flow
RETURN flow.to.id AS id, flow.to.name AS name,
       sum((flow.counted + flow.seats * filled)
           * CASE WHEN share < 0 THEN 0 WHEN share > 1 THEN 1 ELSE share END) AS boarders
ORDER BY boarders DESC, id
