// The node number of each airport of a network. Reading it costs less than reading an id.
MATCH (:Network {name: $network})-[:SERVES]->(a:Airport)
RETURN collect([a.id, id(a)])
