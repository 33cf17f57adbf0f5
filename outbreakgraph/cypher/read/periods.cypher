// The periods of a network's routes, each with its number of routes.
MATCH (n:Network {name: $network})
UNWIND range(0, size(coalesce(n.period_routes, [])) - 1) AS i
RETURN n.period_carried_from[i], toString(n.period_firsts[i]), toString(n.period_lasts[i]),
       n.period_routes[i]
