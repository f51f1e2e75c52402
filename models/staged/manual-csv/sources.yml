version: 2

sources:
  - name: manual_csv
    schema: base
    tables:
      - name: payloads
        identifier: manual_csv
        description: The imported CSV files, one row per file. The body has its form and its rows, under the contracts' column names.
        config:
          meta: { loader: raw, collector: manual-csv }
      - name: saves
        identifier: manual_csv_saves
        description: When each imported file was saved, and under what name. Import keeps it.
        config:
          meta: { loader: sheet, path: history/saves.csv }
        columns:
          - { name: version, description: "The version of this format: 1." }
          - { name: path, description: "The raw file, from the data root." }
          - { name: name, description: The name it was imported under. }
          - { name: saved_at, description: "Its modification time in UTC, or the time of an upload." }
          - { name: import_no, description: "Rises with each import, and breaks ties." }
