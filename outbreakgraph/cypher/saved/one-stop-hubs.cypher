// Through which hubs can travellers from an airport reach a country with one stop?
// $airport = "WUH"
// $country = "ESP"
// $date = null
<route days>
MATCH (:Airport {id: $airport})-[out:ROUTE|FLIGHT {network: $network}]->(hub:Airport)
WHERE <out holds>
WITH DISTINCT hub, route_days
MATCH (hub)-[onward:ROUTE|FLIGHT {network: $network}]->(b:Airport)-[:IN*1..2]->(:Place {id: $country})
WHERE <onward holds>
RETURN hub.id AS hub, hub.name AS name, collect(DISTINCT b.id) AS onward_to
ORDER BY size(onward_to) DESC, hub
