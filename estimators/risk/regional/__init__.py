# SHIM

