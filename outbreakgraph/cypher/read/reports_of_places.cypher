// The same as `reports`, from each place and not from the index of days. It is quicker for most of an outbreak.
UNWIND $places AS id
MATCH (p:Place {id: id})
RETURN id, COLLECT {
  MATCH (p)<-[:FOR]-(r)
  WITH r, r.date AS day
  WHERE r.outbreak = $outbreak AND $start <= day <= $end AND r:Report
  RETURN [day.year * 10000 + day.month * 100 + day.day, r.total_cases, r.total_deaths, r.total_recovered]
}
