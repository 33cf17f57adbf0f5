// How many reports each place has in an outbreak.
MATCH (:Outbreak {name: $name})-[c:COVERS]->(p:Place)
RETURN p.id, coalesce(c.reports, 0)
