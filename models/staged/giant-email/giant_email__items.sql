{{ select_items('giant-email') }}
