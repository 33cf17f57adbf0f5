// Delete an outbreak's reports of these places.
UNWIND $part AS id
MATCH (:Place {id: id})<-[:FOR]-(r) WHERE r.outbreak = $name AND r:Report
DETACH DELETE r
RETURN count(*)
