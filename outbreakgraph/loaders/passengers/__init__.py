"""Tables of passengers or seats between airports, cities or countries.

`pairs` and `matrix` are the two shapes, and `one_airport` is pairs with an end left out.
`columns` and `dates` find what each column is, `strata` and
`periods` what each row covers, and `routes` ends both with `ends`, `sharing` and `checks`.
"""
