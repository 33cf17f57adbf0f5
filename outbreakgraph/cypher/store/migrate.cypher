// Raise an older store's format. Routes of format 1 have no periods, which is valid in format 2.
MATCH (s:Store)
SET s.locked = true REMOVE s.locked
WITH s WHERE s.format < $format
SET s.format = $format
