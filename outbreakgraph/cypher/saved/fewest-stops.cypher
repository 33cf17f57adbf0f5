// What is a journey with the fewest stops between two airports?
// $from = "WUH"
// $to = "MAD"
// $date = null
<route days>
MATCH (a:Airport {id: $from}), (b:Airport {id: $to}) WHERE a <> b
MATCH journey = shortestPath((a)-[:ROUTE|FLIGHT*..6]->(b))
WHERE all(leg IN relationships(journey) WHERE leg.network = $network
  AND <leg holds>)
RETURN journey, length(journey) - 1 AS stops,
       reduce(sum = 0, leg IN relationships(journey) | sum + leg.minutes) AS minutes_aloft
