version: 2

sources:
  - name: giant_web
    schema: base
    tables:
      - name: payloads
        identifier: giant_web
        description: The raw Giant web files, one row per payload.
        config:
          meta: { loader: raw, collector: giant-web }
