{{ select_orders('giant-email') }}
