// The places of an outbreak, each with the population its file gave, its first and last day of
// cases, and what is known of its first count.
MATCH (:Outbreak {name: $outbreak})-[c:COVERS]->(p:Place)
RETURN collect([p.id, c.population, toString(c.first), toString(c.last), c.first_new, c.first_days])
