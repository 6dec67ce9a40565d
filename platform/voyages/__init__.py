"""A voyage's log, ship and legs, as reports, jobs and commands all need them."""
