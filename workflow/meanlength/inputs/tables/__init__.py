"""Tables as people save them. `locate.open_table` is the one reader that serves them all."""
