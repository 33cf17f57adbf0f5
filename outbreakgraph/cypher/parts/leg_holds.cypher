// Whether `leg` is flown on its day among `route_days`. One with no period always is.
all(d IN route_days WHERE d.source <> coalesce(leg.carried_from, '')
          OR coalesce(leg.first, d.day) <= d.day <= coalesce(leg.last, d.day))
