{{ union_sources('normalized_items') }}
