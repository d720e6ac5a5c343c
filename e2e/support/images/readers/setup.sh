# The programs here only read files, so there is nothing to set up.
