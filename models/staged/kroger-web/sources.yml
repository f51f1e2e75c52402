version: 2

sources:
  - name: kroger_web
    schema: base
    tables:
      - name: payloads
        identifier: kroger_web
        description: The raw Kroger files, one row per payload.
        config:
          meta: { loader: raw, collector: kroger-web }
