version: 2

sources:
  - name: giant_email
    schema: base
    tables:
      - name: payloads
        identifier: giant_email
        description: The raw Giant e-mail files, one row per payload.
        config:
          meta: { loader: raw, collector: giant-email }
