{{ giant_names(ref('giant_web__lines')) }}
