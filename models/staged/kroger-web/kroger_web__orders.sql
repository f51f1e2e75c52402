{{ select_orders('kroger-web', '-order_coupons') }}
