// The days whose routes stand for $date: itself if a period holds it, else the nearest that one does.
// A network's own routes and those carried over each have theirs. With no date, it is the latest.
CALL () {
  MATCH (n:Network {name: $network})
  UNWIND range(0, size(coalesce(n.period_routes, [])) - 1) AS i
  WITH n.period_carried_from[i] AS source, n.period_firsts[i] AS first, n.period_lasts[i] AS last,
       date(coalesce($date, '9999-12-31')) AS wanted
  WHERE first.year > 1 OR last.year < 9999
  WITH source, wanted, CASE WHEN wanted < first THEN first WHEN wanted > last THEN last ELSE wanted END AS day
  ORDER BY abs(duration.inDays(day, wanted).days), day
  WITH source, collect(day)[0] AS day
  RETURN collect({source: source, day: day}) AS route_days
}
