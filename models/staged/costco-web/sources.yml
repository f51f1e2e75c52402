version: 2

sources:
  - name: costco_web
    schema: base
    tables:
      - name: payloads
        identifier: costco_web
        description: The raw Costco files, one row per payload.
        config:
          meta: { loader: raw, collector: costco-web }
