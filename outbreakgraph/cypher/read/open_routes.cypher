// The same as `routes` for periods with an open end, which the index of periods does not hold.
UNWIND $periods AS period
CALL (period) {
  MATCH (a)-[r:ROUTE {network: $network}]->(b)
  WHERE $is_only_period
     OR (coalesce(r.first, '') = coalesce(period.first, '')
         AND coalesce(r.last, '') = coalesce(period.last, '')
         AND coalesce(r.carried_from, '') = coalesce(period.carried_from, ''))
  RETURN [
    collect(id(a)), collect(id(b)), collect(coalesce(r.airline, '')), collect(coalesce(r.seats, -1)),
    collect(coalesce(r.passengers, -1)), collect(coalesce(r.minutes, -1))
  ] AS columns
}
RETURN period.position, columns
