// For each of these places, its first report of cases after a day.
UNWIND $places AS id
CALL (id) {
  MATCH (:Place {id: id})<-[:FOR]-(r)
  WHERE r.outbreak = $outbreak AND r.date > $end AND r.total_cases IS NOT NULL
  RETURN r, r.date AS day ORDER BY day LIMIT 1
}
RETURN id, [[day.year * 10000 + day.month * 100 + day.day, r.total_cases, r.total_deaths, r.total_recovered]]
