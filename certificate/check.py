"""Check gosos certificates with SymPy, sharing no code with gosos.

    python3 check.py CERTIFICATE...

SymPy evaluates the text of a polynomial as Python, so give this script only
files that you trust. Variable names must be plain identifiers.
"""

import json
import sys

import sympy


def check(path):
    with open(path, encoding="utf-8-sig") as file:
        c = json.load(file)
    if (c["format"], c["version"]) != ("gosos-certificate", 1):
        return "unknown format"
    names = {name: sympy.Symbol(name) for name in c["variables"]}
    ring = sympy.QQ[tuple(names.values()) or (sympy.Dummy(),)]

    def read(text):
        return ring.from_sympy(sympy.sympify(text, locals=names, rational=True))

    def weighted(term):
        product = read(term["weight"]) * read(term["square"]) ** 2
        for k in term.get("times", []):
            product *= read(c["inequalities"][k])
        return product

    if any(sympy.Rational(t["weight"]) < 0 for t in c["denominator"] + c["terms"]):
        return "negative weight"
    if any(t.get("times") for t in c["denominator"]):
        return "the denominator is not a sum of squares"
    parts = [weighted(t) for t in c["denominator"]]
    if not any(parts):
        return "the denominator is zero"
    if (c["inequalities"] or c["equalities"]) and not any(p and p.is_ground for p in parts):
        return "the denominator may vanish"
    right = sum(map(weighted, c["terms"]), ring.zero)
    for multiplier, equality in zip(c["multipliers"], c["equalities"], strict=True):
        right += read(multiplier) * read(equality)
    return "valid" if sum(parts, ring.zero) * read(c["polynomial"]) == right else "the identity does not hold"


if __name__ == "__main__":
    verdicts = {path: check(path) for path in sys.argv[1:]}
    for path, verdict in verdicts.items():
        print(f"{path}: {verdict}")
    sys.exit(any(verdict != "valid" for verdict in verdicts.values()))
