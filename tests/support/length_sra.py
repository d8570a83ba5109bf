"""Stocks for Length-SRA's tests: simulated ones, and folders made from the real data."""

import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import yaml

from meanlength.home import ROOT
from meanlength.simulation.length_sra import PROGRAM, simulate

EXAMPLE = ROOT / "examples" / "length-sra"
SETTINGS_COLUMNS = {"hake": "hake_dec2017", "jack_mackerel": "jack_mackerel"}


def simulated(scenario="CC", seed=0, population=PROGRAM, **changes):
    return simulate(scenario, replace(population, **changes), np.random.default_rng(seed))


def arguments(data, **changes):
    """What fit_length_sra takes for a simulated stock."""
    stock, years = data.population, 2001 + np.arange(len(data.index))
    catch = pd.DataFrame(data.catch, pd.Index(years, name="year"), stock.midpoints)
    schedules = ("weight", "fecundity", "survey_vulnerability")
    known = ("linf", "k", "t0", "cv_length", "sigma_r", "sigma_index")
    return {
        "catch": catch.reset_index().melt("year", var_name="length", value_name="count"),
        "index": pd.DataFrame({"year": years, "index": data.index}),
        "at_age": pd.DataFrame(
            {"age": 1 + np.arange(stock.ages)} | {name: getattr(stock, name) for name in schedules}
        ),
        "m": -np.log(stock.survival),
        "starts": 2,
        **{name: getattr(stock, name) for name in known},
        **changes,
    }


def copy_example(workspace, stock_id="sra"):
    return shutil.copytree(EXAMPLE / "stocks" / "simulated-sra", workspace / "stocks" / stock_id)


def edit_settings(folder, change):
    settings = yaml.safe_load((folder / "stock.yaml").read_text())
    change(settings)
    (folder / "stock.yaml").write_text(yaml.safe_dump(settings))


def edit_table(path, change):
    change(pd.read_csv(path)).to_csv(path, index=False)


def add_real_stock(workspace, real_data, name, unit=1.0):
    """No bounds, starts or index measure: only what a user must write."""
    source, folder = real_data / "length-sra", workspace / "stocks" / name.replace("_", "-")
    folder.mkdir(parents=True)
    given = pd.read_csv(source / "settings.csv", index_col=0)[SETTINGS_COLUMNS[name]].to_dict()
    for table, file in (("lengths", "catch_at_length"), ("index", "index")):
        values = pd.read_csv(source / f"{name}_{file}.csv", index_col="year")
        (values * unit).to_csv(folder / f"{table}.csv")
    shutil.copyfile(source / f"{name}_at_age.csv", folder / "at_age.csv")
    settings = {
        "name": name.replace("_", " ").capitalize(),
        "length_unit": "cm",
        "life_history": {key.lower(): given[key] for key in ("Linf", "K", "t0", "M")},
        "length_sra": {
            "variant": "authors",
            "cv_length": given["cv_length"],
            "sigma_r": given["sigma_R"],
            "sigma_index": given["sigma_I"],
            **{
                prior: [given[f"{prior}_mean"], given[f"{prior}_sd"]]
                for prior in ("log_kappa_prior", "log_q_prior")
            },
        },
    }
    (folder / "stock.yaml").write_text(yaml.safe_dump(settings))
    return folder
