// Where have total cases grown most in the last week, among places with at least so many?
// $least = 50
// $top = 20
WITH date($date) AS day
MATCH (now:Report {outbreak: $outbreak, date: day})-[:FOR]->(p:Place)
USING INDEX SEEK now:Report(outbreak, date)
WHERE now.total_cases >= $least
MATCH (before:Report {outbreak: $outbreak, date: day - duration({days: 7})})-[:FOR]->(p)
USING INDEX SEEK before:Report(outbreak, date)
WHERE before.total_cases > 0
RETURN p.id AS id, p.name AS name, before.total_cases AS week_before, now.total_cases AS total_cases,
       toFloat(now.total_cases) / before.total_cases AS growth
ORDER BY growth DESC, id LIMIT $top
