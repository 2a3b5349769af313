"""The commands: parse, call, print. They import late, so that --help stays instant."""
