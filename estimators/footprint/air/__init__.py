"""Air emissions by the method of the Fourth IMO GHG Study 2020 ("the Study")."""
