select normalized_row_id
from {{ ref('purchase_prices') }}
where comparable_price is not null and (line_kind != 'product' or comparable_price < 0)
