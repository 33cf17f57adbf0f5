// Record a network's periods and its number of routes, and make it serve these airports alone.
MATCH (n:Network {name: $network})
SET n.legs = $legs, n.period_firsts = $firsts, n.period_lasts = $lasts, n.period_routes = $routes,
    n.period_carried_from = $carried_from
WITH n
CALL (n) {
  MATCH (n)-[serves:SERVES]->(a) WHERE NOT a.id IN $airports
  DELETE serves
}
UNWIND $airports AS id
MATCH (a:Airport {id: id}) WHERE NOT (a)<-[:SERVES]-(n)
CREATE (n)-[:SERVES]->(a)
