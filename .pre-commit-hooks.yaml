- id: cyclens
  name: cyclens
  description: Fails on Java functions that are too tangled.
  entry: cyclens check
  language: rust
  types: [java]
  require_serial: true
