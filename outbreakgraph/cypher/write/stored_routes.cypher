// The routes stored in a network, by period. `$pairs`, such as "FCO MAD", asks for only some.
MATCH (a)-[r:ROUTE {network: $network}]->(b)
WHERE $pairs IS NULL OR a.id + ' ' + b.id IN $pairs
WITH r.carried_from AS carried_from, r.first AS first, r.last AS last, collect([
  a.id, b.id, coalesce(r.key, r.airline, ''), r.airline, r.aircraft, r.seats, r.passengers, r.minutes,
  elementId(r)
]) AS routes
RETURN carried_from, toString(first), toString(last), routes
