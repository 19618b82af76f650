# These build the wheel, since pre-commit's own way with Rust ignores the lock file.
- id: cyclens
  name: cyclens
  description: Fails on Java functions that are too tangled.
  entry: cyclens check
  language: python
  types: [java]
  require_serial: true

- id: cyclens-all
  name: cyclens
  description: Fails on functions that are too tangled, in any language that cyclens reads.
  entry: cyclens check
  language: python
  files: \.(java|pyw?|[mc]?[jt]s|[jt]sx|go|rs|kts?|cs)$
  exclude: (^|/)(node_modules|vendor)/.*(?<!\.java)$|[.-]min\.[mc]?js$|\.d\.[mc]?ts$
  require_serial: true
