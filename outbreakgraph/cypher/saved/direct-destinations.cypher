// Which countries can be reached from an airport without a stop?
// $airport = "WUH"
// $date = null
<route days>
MATCH (:Airport {id: $airport})-[r:ROUTE|FLIGHT {network: $network}]->(b:Airport)-[:IN*1..2]->(c:Country)
WHERE <r holds>
RETURN c.id AS id, c.name AS name, collect(DISTINCT b.id) AS airports, count(r) AS flights
ORDER BY flights DESC, id
