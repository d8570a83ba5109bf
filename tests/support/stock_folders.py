"""Small made-up stocks, written to a folder and read back."""

import io
import re
import shutil

import numpy as np
import openpyxl
import pytest

from meanlength.errors import InputError
from meanlength.inputs.stock import read_stock

SETTINGS = "length_unit: cm\nlife_history: {linf: 80, k: 0.2}\nlc: 30\n"
MEANS = "year,mean_length,n\n1990,41.5,20\n1991,42.25,1200\n1992,40,30\n"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


class Folder:
    """The stock `s`. Tables are given by name, as the text or bytes of their files."""

    def __init__(self, workspace):
        self.workspace = workspace
        self.path = workspace / "stocks" / "s"

    def write(self, lengths=MEANS, *, settings=SETTINGS, more="", files=None, **tables):
        shutil.rmtree(self.path, ignore_errors=True)
        self.path.mkdir(parents=True)
        named = {"stock.yaml": settings + more if more else settings, **(files or {})}
        for name, content in {"lengths": lengths, **tables}.items():
            is_workbook = isinstance(content, bytes) and content.startswith(b"PK")
            named[f"{name}.{'xlsx' if is_workbook else 'csv'}"] = content
        for name, content in named.items():
            if content is not None:
                data = content if isinstance(content, bytes) else content.encode()
                (self.path / name).write_bytes(data)

    def read(self, *lengths, **options):
        self.write(*lengths, **options)
        return read_stock(self.workspace, "s")

    def problems(self, *lengths, **options):
        with pytest.raises(InputError) as caught:
            self.read(*lengths, **options)
        assert all(p.file and p.cause and p.remedy for p in caught.value.problems)
        return caught.value.problems

    def mistakes(self, *lengths, **options):
        return [str(problem) for problem in self.problems(*lengths, **options)]

    def copy(self, case, more=""):
        """Put a reference case in the folder, with more lines in its stock.yaml."""
        shutil.rmtree(self.path, ignore_errors=True)
        shutil.copytree(case, self.path, copy_function=shutil.copyfile)
        self.path.chmod(0o755)
        with (self.path / "stock.yaml").open("a") as settings:
            settings.write(f"\n{more}\n")

    def read_case(self, case, more=""):
        self.copy(case, more)
        return read_stock(self.workspace, "s")

    def configure(self, text):
        (self.workspace / "config").mkdir(exist_ok=True)
        (self.workspace / "config" / "config.yaml").write_text(text)


def rows(table):
    return [tuple(row) for row in table.to_numpy().tolist()]


def mentions(messages, *words):
    return any(all(word in message for word in words) for message in messages)


def line_in(message):
    """The last line of stock.yaml that a message offers."""
    return re.findall(r"`(\w+: \{.*?\})`", str(message))[-1]


def text_of(table, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in table)


def by_year(stock):
    """Year -> the number of fish and their mean length."""
    fish = stock.lengths.assign(total=stock.lengths["length"] * stock.lengths["count"])
    sums = fish.groupby("year")[["count", "total"]].sum()
    return {
        year: (round(count, 6), round(total / count, 6)) for year, count, total in sums.itertuples()
    }


def simulated_fish(years):
    """A table of single fish for Linf 80, from a stock whose Z is three times K."""
    random = np.random.default_rng(1)
    lines = ["year,length\n"]
    for year in years:
        lengths = (80 - 60 * np.exp(-random.exponential(1 / 3, 900))) * random.normal(1, 0.1, 900)
        caught = random.random(900) < 1 / (1 + np.exp(-(lengths - 30) / 1.5))
        lines += [f"{year},{length:.1f}\n" for length in lengths[caught]]
    return "".join(lines)
