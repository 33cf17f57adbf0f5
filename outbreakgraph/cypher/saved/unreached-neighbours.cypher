// Which countries have no case yet, but direct flights from countries that have?
MATCH (r:Report {outbreak: $outbreak}) WHERE r.date <= date($date) AND r.total_cases > 0
MATCH (r)-[:FOR]->(p)
WITH DISTINCT p
MATCH (p)-[:IN*0..3]->(c:Country)
WITH collect(DISTINCT c) AS reached
<route days>
UNWIND reached AS from
MATCH (from)<-[:IN*1..2]-(:Airport)-[leg:ROUTE|FLIGHT {network: $network}]->(:Airport)-[:IN*1..2]->(to:Country)
WHERE NOT to IN reached AND coalesce(leg.date, date($date)) = date($date)
  AND <leg holds>
RETURN to.id AS id, to.name AS name, count(DISTINCT from) AS affected_origins,
       round(sum(coalesce(leg.seats, leg.passengers))) AS seats
ORDER BY seats DESC, id
