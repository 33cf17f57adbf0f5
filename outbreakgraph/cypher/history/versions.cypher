// These places' reports, and the former ones that still stood after a day. Days are numbers such as 20200222.
UNWIND $places AS id
CALL (id) {
  MATCH (:Place {id: id})<-[:FOR]-(r) WHERE r.outbreak = $outbreak AND r:Report RETURN r, 1 AS is_current
  UNION ALL
  MATCH (r:FormerReport {outbreak: $outbreak, place: id})
  USING INDEX SEEK r:FormerReport(outbreak, place)
  WHERE r.until >= $since RETURN r, 0 AS is_current
}
WITH id, r, is_current, r.date AS day, coalesce(r.as_of, $migrated) AS as_of
RETURN id, collect([
  day.year * 10000 + day.month * 100 + day.day,
  r.total_cases, r.total_deaths, r.total_recovered, r.new_cases, r.new_deaths, r.new_recovered,
  as_of.year * 10000 + as_of.month * 100 + as_of.day, coalesce(r.load, 0), is_current
])
