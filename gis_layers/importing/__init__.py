"""Users' and services' data, made into layers. docs/importing.md describes the rules."""
