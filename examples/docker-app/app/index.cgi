#!/bin/sh
# Records a visit, and answers with its number.
if number=$(psql --quiet --tuples-only --no-align \
  --command 'CREATE TABLE IF NOT EXISTS visits (id serial PRIMARY KEY, at timestamptz DEFAULT now())' \
  --command 'INSERT INTO visits DEFAULT VALUES RETURNING id'); then
  printf 'Content-Type: text/plain\r\n\r\nYou are visitor number %s.\n' "$number"
else
  printf 'Status: 503 Service Unavailable\r\n\r\nThe database does not answer.\n'
fi
