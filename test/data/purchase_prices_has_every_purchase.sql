select purchased.*, priced.*
from (select count(*) as purchases, sum(net_line_total) as spend from {{ ref('purchases') }}) as purchased,
    (select count(*) as priced_purchases, sum(net_line_total) as priced_spend from {{ ref('purchase_prices') }}) as priced
where purchases != priced_purchases or spend is distinct from priced_spend
