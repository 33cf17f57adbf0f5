// Who flies from one country to another, and between which airports?
// $from = "ITA"
// $to = "ESP"
// $date = null
<route days>
MATCH (:Place {id: $from})<-[:IN*1..2]-(a:Airport)-[r:ROUTE|FLIGHT {network: $network}]->(b:Airport),
      (b)-[:IN*1..2]->(:Place {id: $to})
WHERE <r holds>
RETURN a.id AS origin, b.id AS destination, collect(DISTINCT r.airline) AS airlines,
       round(sum(coalesce(r.seats, r.passengers))) AS seats
ORDER BY seats DESC, origin, destination
