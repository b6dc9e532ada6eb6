"""Check gosos certificates of versions 1 and 2 with SymPy, sharing no code with gosos.

    python3 check.py CERTIFICATE...

It has no limits on size or work, and reads polynomials as gosos writes them.
"""

import functools
import json
import re
import sys
from typing import Any, NamedTuple

import sympy

Json = Any
Poly = Any  # an element of a ring of SymPy
Signs = frozenset[int]

TOKEN = re.compile(r'\s*("(?:[^"\\]|\\.)*"|[0-9.]+(?:[eE][-+]?[0-9]+)?|\w+|\*\*|\S)')
ALL = frozenset({-1, 0, 1})
SIGNS = {">=": ALL - {-1}, "<=": ALL - {1}, ">": ALL - {-1, 0}, "<": ALL - {0, 1}, "==": ALL - {-1, 1}, "!=": ALL - {0}}

FIELDS = (  # of each kind of object in version 2
    "format version variables claim domain steps",
    "left op right",
    "identity case symmetry",
    "polynomial inequalities equalities denominator terms multipliers",
    "weight square times",
    "if steps",
    "variables cyclic",
)


class Refused(Exception):
    """The certificate does not prove its claim."""


def require(condition: object, cause: str) -> None:
    if not condition:
        raise Refused(cause)


@functools.cache
def ring_of(size: int) -> Any:
    return sympy.ring(f"x:{size}", sympy.QQ)


class Reader:
    """Reads polynomials in the variables and in symbols that stand for 1/p, sqrt(p) and abs(p)."""

    def __init__(self, variables: list[str], room: int) -> None:
        self.ring, *generators = ring_of(len(variables) + room + 1)
        self.variables = dict(zip(variables, generators))
        self.unused = generators[len(variables) : -1]
        self.symbols: dict[tuple[str, Poly], Poly] = {}
        self.tokens: list[str] = []
        self.foreign: set[Poly] = set()  # generators that are not in the claim or its domain

    def number(self, p: Poly) -> Any:
        """Gives p as an expression of SymPy if it has no variables, and otherwise None."""
        functions = {"/": lambda a: 1 / a, "sqrt": sympy.sqrt, "abs": sympy.Abs}
        values = {v: (kind, a) for (kind, a), v in self.symbols.items() if p.degree(v) > 0}
        arguments = {v: self.number(a) for v, (_, a) in values.items()}
        if None in arguments.values() or any(p.degree(x) > 0 for x in self.variables.values()):
            return None
        return p.as_expr().xreplace({v.as_expr(): functions[kind](arguments[v]) for v, (kind, _) in values.items()})

    def keep(self, sides: list[Poly]) -> None:
        """Allows from now on only the generators that the sides depend on. One that has cancelled is gone."""
        needed = list(sides)
        for (_, argument), v in reversed(self.symbols.items()):
            if any(p.degree(v) > 0 for p in needed):
                needed.append(argument)
        self.foreign = {v for v in self.ring.gens if not any(p.degree(v) > 0 for p in needed)}

    def define(self, kind: str, argument: Poly) -> Poly:
        if kind == "/" and argument.is_ground:
            require(argument, "division by zero")
            return self.ring(1 / argument.LC)
        if kind == "abs" and argument.LC < 0:
            argument = -argument
        if (kind, argument) not in self.symbols:
            require(self.unused, "a quotient, root or absolute value is not in the claim")
            if (value := self.number(argument)) is not None:
                require(kind != "sqrt" or not value.is_negative, "the root of a negative number")
                require(kind != "/" or not value.equals(0), "division by zero")
            self.symbols[kind, argument] = self.unused.pop(0)
        return self.symbols[kind, argument]

    def reduce(self, p: Poly) -> Poly:
        """Replaces sqrt(2)^2 by 2."""
        squares = [v**2 - a for (kind, a), v in self.symbols.items() if kind == "sqrt" and a.is_ground]
        return p.rem(squares) if squares and p else p

    def read(self, text: str) -> Poly:
        self.tokens = ["", *reversed(TOKEN.findall(text))]
        p = self.multiply(self.sum())
        require(self.tokens == [""], "a polynomial cannot be read")
        p = self.reduce(p)
        require(not any(p.degree(v) > 0 for v in self.foreign), "a symbol is not in the claim or its domain")
        return p

    def accept(self, *tokens: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in tokens else ""

    def multiply(self, factors: list[Poly]) -> Poly:
        return self.ring.mul(*factors)

    # Each of these gives a list of factors, so that a quotient can divide by them one by one.

    def sum(self) -> list[Poly]:
        terms = [self.product()]
        while self.tokens[-1] in ("+", "-"):
            terms.append(self.product())
        return terms[0] if len(terms) == 1 else [self.ring.add(*map(self.multiply, terms))]

    def product(self) -> list[Poly]:
        factors = self.power()
        while operator := self.accept("*", "/"):
            if operator == "*":
                factors += self.power()
            else:
                factors = [self.multiply(factors + [self.define("/", self.reduce(q)) for q in self.power()])]
        return factors

    def power(self) -> list[Poly]:
        if sign := self.accept("+", "-"):
            return [self.ring(int(sign + "1")), *self.power()]
        base = self.atom()
        return base * int(self.tokens.pop()) if self.accept("^", "**") else base

    def atom(self) -> list[Poly]:
        token = self.tokens.pop()
        if token == "(":
            inside = self.sum()
            require(self.accept(")"), "a bracket is not closed")
            return inside
        if token in ("sqrt", "abs") and self.tokens[-1] == "(":
            return [self.define(token, self.reduce(self.multiply(self.atom())))]
        if token[:1] in "0123456789.":
            return [self.ring(sympy.Rational(token))]
        return [self.variables[json.loads(token) if token[0] == '"' else token]]

    def permute(self, p: Poly, images: dict[Poly, Poly]) -> Poly | None:
        """Gives p with its variables permuted, or None if that has a symbol that the claim lacks."""
        images = dict(images)
        for (kind, argument), v in self.symbols.items():
            image = argument.compose(list(images.items()))
            found = self.symbols.get((kind, -image if kind == "abs" and image.LC < 0 else image))
            images[v] = self.ring.gens[-1] if found is None else found
        p = p.compose(list(images.items()))
        return None if p.degree(self.ring.gens[-1]) > 0 else p


class Term(NamedTuple):
    weight: Poly
    square: Poly
    times: list[Poly]


class Facts(NamedTuple):
    """The signs that some polynomials may have, and lists of polynomials that are not all zero."""

    known: tuple[tuple[Poly, Signs], ...] = ()
    not_all_zero: tuple[list[Poly], ...] = ()

    def add(self, p: Poly, signs: Signs) -> "Facts":
        return self._replace(known=(*self.known, (p, signs)))

    def signs(self, p: Poly) -> Signs:
        signs = frozenset({int(sympy.sign(p.LC))}) if p.is_ground else ALL
        for q, allowed in self.known:
            if len(p) == len(q) and p * q.LC == q * p.LC:
                signs &= {-s if p.LC * q.LC < 0 else s for s in allowed}
        return signs

    def nonzero(self, p: Poly) -> bool:
        return 0 not in self.signs(p) or len(p) == 1 and all(0 not in self.signs(v) for v in p.ring.gens if p.degree(v) > 0)

    def positive(self, terms: list[Term]) -> bool:
        def some(facts: Facts) -> bool:
            return any(t.weight and all(map(facts.nonzero, [t.square, *t.times])) for t in terms)

        return some(self) or any(all(some(self.add(p, SIGNS["!="])) for p in ps) for ps in self.not_all_zero)


def check_identity(r: Reader, c: Json, facts: Facts) -> Facts:
    p, inequalities, equalities = r.read(c["polynomial"]), list(map(r.read, c["inequalities"])), list(map(r.read, c["equalities"]))
    require(all(-1 not in facts.signs(g) for g in inequalities), "an inequality is not known")
    require(all(facts.signs(h) <= {0} for h in equalities), "an equality is not known")
    require(all(k >= 0 for t in c["denominator"] + c["terms"] for k in t.get("times", [])), "negative index")
    denominator, terms = (
        [Term(r.read(t["weight"]), r.read(t["square"]), [inequalities[k] for k in t.get("times", [])]) for t in c[field]]
        for field in ("denominator", "terms")
    )
    require(all(t.weight.is_ground and t.weight.LC >= 0 for t in denominator + terms), "negative weight")
    d, right = (r.ring.add(*(r.multiply([t.weight, t.square**2, *t.times]) for t in part)) for part in (denominator, terms))
    for multiplier, h in zip(c["multipliers"], equalities, strict=True):
        right += r.read(multiplier) * h
    require(not r.reduce(d * p - right), "the identity does not hold")
    if facts.positive(terms):
        return facts.add(p, SIGNS[">"])
    if facts.positive(denominator):
        return facts.add(p, SIGNS[">=" if terms else "=="])
    require(d, "the denominator is zero")
    require(not inequalities and not equalities and d * p == right, "the denominator may vanish")  # else by continuity
    return facts.add(p, SIGNS[">="])


def read_condition(r: Reader, c: Json) -> tuple[Poly, Signs]:
    return r.read(c["left"]) - r.read(c["right"]), SIGNS[c["op"]]


def check_case(r: Reader, c: Json, facts: Facts) -> Facts:
    conditions = [read_condition(r, condition) for condition in c["if"]]
    refute(r, c["steps"], facts._replace(known=(*facts.known, *conditions)))
    if len(conditions) == 1:
        return facts.add(conditions[0][0], ALL - conditions[0][1])
    require(conditions and all(signs == {0} for _, signs in conditions), "a case has one condition, or only equations")
    return facts._replace(not_all_zero=(*facts.not_all_zero, [p for p, _ in conditions]))


def check_symmetry(r: Reader, c: Json, facts: Facts) -> Facts:
    x = list(map(r.read, c["variables"]))
    require(len(set(x)) == len(x) > 1 and all(v in r.variables.values() for v in x), "a symmetry permutes variables")
    neighbours = list(zip(x, x[1:]))
    generators = [dict(zip(x, x[1:] + x[:1]))] if c["cyclic"] else [{a: b, b: a} for a, b in neighbours]
    while True:
        kept = tuple(
            (p, signs)
            for p, signs in facts.known
            if all((image := r.permute(p, g)) is not None and facts.signs(image) <= signs for g in generators)
        )
        if len(kept) == len(facts.known):
            return Facts(kept + tuple((a - (x[-1] if c["cyclic"] else b), SIGNS[">="]) for a, b in neighbours))
        facts = Facts(kept)


def refute(r: Reader, steps: Json, facts: Facts) -> None:
    for step in steps:
        ((kind, content),) = step.items()
        facts = {"identity": check_identity, "case": check_case, "symmetry": check_symmetry}[kind](r, content, facts)
    require(any(not facts.signs(p) for p, _ in facts.known), "the steps do not reach the claim")


def check_argument(c: Json) -> None:
    room = sum(len(TOKEN.findall(side["left"] + " " + side["right"])) for side in [c["claim"], *c["domain"]] if re.search("[/(]", str(side)))
    for _ in range(2):  # the first reading counts the symbols
        r = Reader(c["variables"], room)
        (claim, signs), *domain = (read_condition(r, condition) for condition in [c["claim"], *c["domain"]])
        room = len(r.symbols)
    r.keep([r.read(condition[side]) for condition in [c["claim"], *c["domain"]] for side in ("left", "right")])
    facts = Facts(((claim, ALL - signs), *domain))
    for (kind, a), v in r.symbols.items():
        definition = {
            "/": [(v * a - 1, "=="), (a, "!=")],
            "sqrt": [(v**2 - a, "=="), (v, ">="), (a, ">=")],
            "abs": [(v**2 - a**2, "=="), (v, ">="), (v - a, ">="), (v + a, ">=")],
        }
        for p, op in definition[kind] if v not in r.foreign else []:
            facts = facts.add(r.reduce(p), SIGNS[op])
    refute(r, c["steps"], facts)


def check_first_version(c: Json) -> None:
    r = Reader(c["variables"], 0)
    require(not any(t.get("times") for t in c["denominator"]), "the denominator is not a sum of squares")
    given = [(r.read(p), SIGNS[op]) for field, op in (("inequalities", ">="), ("equalities", "==")) for p in c[field]]
    check_identity(r, c, Facts(tuple(given)))


def check_fields(pairs: list[tuple[str, Json]]) -> None:
    keys = [key for key, _ in pairs]
    require(len(set(keys)) == len(keys) and any(set(keys) <= set(fields.split()) for fields in FIELDS), "a field is repeated or unknown")


def check(path: str) -> str:
    with open(path, "rb") as file:
        text = file.read()
    try:
        c = json.loads(text)
        require(c["format"] == "gosos-certificate" and c["version"] in (1, 2), "unknown format")
        if c["version"] == 2:
            json.loads(text, object_pairs_hook=check_fields)
        (check_first_version if c["version"] == 1 else check_argument)(c)
    except Refused as cause:
        return str(cause)
    except (LookupError, TypeError, ValueError) as cause:
        return f"malformed: {cause!r}"
    return "valid"


if __name__ == "__main__":
    verdicts = {path: check(path) for path in sys.argv[1:]}
    for path, verdict in verdicts.items():
        print(f"{path}: {verdict}")
    sys.exit(any(verdict != "valid" for verdict in verdicts.values()))
