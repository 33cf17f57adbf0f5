// Every file that was loaded.
MATCH (l:Load)
RETURN collect([
  l.kind, l.name, l.source, l.publisher, l.sha256, toString(l.at), l.rows, l.left_out, l.finished, l.notes,
  coalesce(l.header, ''), coalesce(l.flags, ''), coalesce(l.diseases, [])
])
