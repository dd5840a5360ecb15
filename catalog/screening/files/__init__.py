"""A laboratory's files. Whatever could be read in two ways is refused, with the option that settles it."""
