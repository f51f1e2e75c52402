{{ giant_names(ref('giant_email__lines')) }}
