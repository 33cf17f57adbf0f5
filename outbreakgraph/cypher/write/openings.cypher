// Note how many of each place's first cases were new, and the days that they cover.
UNWIND $rows AS row
MATCH (:Outbreak {name: $outbreak})-[c:COVERS]->(:Place {id: row[0]})
SET c.first_new = toInteger(row[1]), c.first_days = toInteger(row[2])
