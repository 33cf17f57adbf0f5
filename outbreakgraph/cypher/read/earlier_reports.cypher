// For each of these places, its last two reports of cases before a day, which give a rate.
UNWIND $places AS id
CALL (id) {
  MATCH (:Place {id: id})<-[:FOR]-(r)
  WHERE r.outbreak = $outbreak AND r.date < $start AND r.total_cases IS NOT NULL
  RETURN r, r.date AS day ORDER BY day DESC LIMIT 2
}
RETURN id, [[day.year * 10000 + day.month * 100 + day.day, r.total_cases, r.total_deaths, r.total_recovered]]
