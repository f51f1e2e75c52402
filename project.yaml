# yaml-language-server: $schema=project.schema.json
version: 1
name: larder

# var('receipt_sources') lists the folders of models/staged, so a new retailer joins the union by being there.
folder_vars:
  receipt_sources: models/staged

layers:
  staged: { materialized: table }
  normalized: { materialized: view }
  core: { materialized: table }
  analysis: { materialized: table }
