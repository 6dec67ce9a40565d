"""The names of substances, as chemists write them."""

from ecomarpol.common.language import N_, _

SUBSTANCES = {
    "arsenic": N_("arsenic"),
    "cadmium": N_("cadmium"),
    "chromium": N_("chromium"),
    "cobalt": N_("cobalt"),
    "copper": N_("copper"),
    "iron": N_("iron"),
    "lead": N_("lead"),
    "mercury": N_("mercury"),
    "nickel": N_("nickel"),
    "selenium": N_("selenium"),
    "vanadium": N_("vanadium"),
    "zinc": N_("zinc"),
    "copper_pyrithione": N_("copper pyrithione"),
    "zinc_pyrithione": N_("zinc pyrithione"),
    "zineb": N_("zineb"),
    "acenaphthene": N_("acenaphthene"),
    "acenaphthylene": N_("acenaphthylene"),
    "anthracene": N_("anthracene"),
    "chrysene": N_("chrysene"),
    "fluoranthene": N_("fluoranthene"),
    "fluorene": N_("fluorene"),
    "naphthalene": N_("naphthalene"),
    "phenanthrene": N_("phenanthrene"),
    "pyrene": N_("pyrene"),
    "dcoit": "DCOIT",
    "benz_a_anthracene": N_("benz[a]anthracene"),
    "benzo_a_pyrene": N_("benzo[a]pyrene"),
    "benzo_b_fluoranthene": N_("benzo[b]fluoranthene"),
    "benzo_ghi_perylene": N_("benzo[ghi]perylene"),
    "benzo_k_fluoranthene": N_("benzo[k]fluoranthene"),
    "dibenz_ah_anthracene": N_("dibenz[a,h]anthracene"),
    "indeno_123cd_pyrene": N_("indeno[1,2,3-cd]pyrene"),
}


def substance_name(key: str) -> str:
    return _(SUBSTANCES[key])


def substance_label(key: str) -> str:
    name = substance_name(key)
    return name[0].upper() + name[1:]
