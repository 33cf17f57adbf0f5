// The routes of these periods, as columns, which travel faster than rows. -1 stands for unknown.
UNWIND $periods AS period
CALL (period) {
  MATCH (a)-[r:ROUTE {network: $network, first: period.first, last: period.last}]->(b)
  USING INDEX SEEK r:ROUTE(network, first, last)
  WHERE $all_are_own OR coalesce(r.carried_from, '') = coalesce(period.carried_from, '')
  RETURN [
    collect(id(a)), collect(id(b)), collect(coalesce(r.airline, '')), collect(coalesce(r.seats, -1)),
    collect(coalesce(r.passengers, -1)), collect(coalesce(r.minutes, -1))
  ] AS columns
}
RETURN period.position, columns
