"""A checker with a pocket calculator, who sees only a rendered report.

It shares nothing with the engine: it has its own reader, its own units and its own arithmetic.
"""

import math
import operator
import re
from functools import reduce
from itertools import pairwise
from typing import NamedTuple
from xml.etree import ElementTree

_LBF = 0.45359237 * 9.80665
# Each unit's size in newtons and metres, and its powers of force and length. Time and heat
# are given no dimension.
_UNITS = {
    **{"mm": (1e-3, 0, 1), "cm": (1e-2, 0, 1), "m": (1, 0, 1)},
    **{"in": (0.0254, 0, 1), "ft": (0.3048, 0, 1)},
    **{"N": (1, 1, 0), "kN": (1e3, 1, 0), "MN": (1e6, 1, 0)},
    **{"lbf": (_LBF, 1, 0), "kip": (1e3 * _LBF, 1, 0)},
    **{"Pa": (1, 1, -2), "kPa": (1e3, 1, -2), "MPa": (1e6, 1, -2), "GPa": (1e9, 1, -2)},
    **{"psi": (_LBF / 0.0254**2, 1, -2), "ksi": (1e3 * _LBF / 0.0254**2, 1, -2)},
    **{"s": (1, 0, 0), "min": (60, 0, 0), "h": (3600, 0, 0), "days": (86400, 0, 0)},
    **{"years": (31_557_600, 0, 0), "Hz": (1, 0, 0), "kg": (1, 1, -1), "tonnes": (1e3, 1, -1)},
    **{"K": (1, 0, 0), "degR": (5 / 9, 0, 0), "°C": (1, 0, 0), "°F": (5 / 9, 0, 0)},
    **{"rad": (1, 0, 0), "mrad": (1e-3, 0, 0), "deg": (math.pi / 180, 0, 0), "%": (0.01, 0, 0)},
}
_POWERS = "¹²³⁴⁵⁶"
_FACTOR = rf"(?:{'|'.join(sorted(_UNITS, key=len, reverse=True))})(?:⁻?[{_POWERS}])?"
_NUMBER = re.compile(
    r"(?P<digits>(?:\d+ )?\d+/\d+|\d+(?:\.(?P<decimals>\d+))?)(?:e(?P<exponent>-?\d+))?"
    rf"(?: (?P<unit>{_FACTOR}(?:[·/]{_FACTOR})*)(?![A-Za-z_]))?"
)
_TOKEN = re.compile(rf"\s*({_NUMBER.pattern}|[a-z]+(?:10)?(?=\s*\()|[π√+−×/^(),|⌊⌋⌈⌉])")
_RELATIONS = {
    **{"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge},
    "≠": operator.ne,
}
_PURE = {
    name: getattr(math, name)
    for name in ["sin", "cos", "tan", "asin", "acos", "atan", "exp", "log10"]
}
_PURE |= {"cot": lambda x: 1 / math.tan(x), "round": lambda x: int(x + math.copysign(0.5, x))}
_PURE |= {"ln": math.log, "⌊": math.floor, "⌈": math.ceil}


class NotNumbers(Exception):
    """The text has symbols or words in it."""


class Amount(NamedTuple):
    value: float
    force: float = 0
    length: float = 0


class Sum(NamedTuple):
    """A line of numbers, and the result that is printed after it."""

    numbers: str
    result: str

    @property
    def slip(self):
        """How far the calculator is from the result, in ones of its last place."""
        printed, keyed = _NUMBER.fullmatch(self.result.lstrip("−")), evaluate(self.numbers)
        places = int(printed["exponent"] or 0) - len(printed["decimals"] or "")
        last_place = 10.0**places * _unit(printed["unit"]).value
        answer = evaluate(self.result)
        _alike(keyed, answer)
        return abs(keyed.value - answer.value) / last_place


def evaluate(text):
    tokens, text = [], text.strip()
    while text:
        if not (found := _TOKEN.match(text)):
            raise NotNumbers(text)
        tokens.append(found[1])
        text = text[found.end() :]
    tokens = ["end", *reversed(tokens)]
    amount = _sum(tokens)
    if tokens != ["end"]:
        raise NotNumbers(tokens)
    return amount


def _sum(tokens):
    total = _product(tokens)
    while tokens[-1] in ("+", "−"):
        sign, term = (1 if tokens.pop() == "+" else -1), _product(tokens)
        total = _alike(total, term)._replace(value=total.value + sign * term.value)
    return total


def _product(tokens):
    left = _signed(tokens)
    while tokens[-1] in ("×", "/"):
        power = -1 if tokens.pop() == "/" else 1
        left = _times(left, _raised(_signed(tokens), power))
    return left


def _signed(tokens):
    if tokens[-1] == "−":
        tokens.pop()
        if tokens[-1].endswith(" °F"):  # The sign belongs to the reading, not to the temperature.
            return Amount(-_signed(tokens).value - 2 * 32 * 5 / 9)
        return _times(Amount(-1), _signed(tokens))
    base = _atom(tokens)
    if tokens[-1] != "^":
        return base
    tokens.pop()
    return _raised(base, _alike(_signed(tokens), Amount(1)).value)


def _atom(tokens):
    token = tokens.pop()
    if found := _NUMBER.fullmatch(token):
        *whole, last = found["digits"].split()
        above, _, below = last.partition("/")
        value = sum(map(float, whole)) + float(f"{above}e{found['exponent'] or 0}") / int(
            below or 1
        )
        return _times(Amount(value - 32 * (found["unit"] == "°F")), _unit(found["unit"]))
    if token == "π":
        return Amount(math.pi)
    if token in ("√", "sqrt"):
        return _raised(_atom(tokens), 0.5)
    if token in _PURE or token in ("(", "|", "min", "max"):
        return _applied(token, tokens)
    raise NotNumbers(token)


def _applied(name, tokens):
    if name[0].isalpha():
        tokens.pop()
    arguments = [_sum(tokens)]
    while (closer := tokens.pop()) == ",":
        arguments.append(_sum(tokens))
    if closer != {"|": "|", "⌊": "⌋", "⌈": "⌉"}.get(name, ")"):
        raise NotNumbers(closer)
    if name in ("min", "max"):
        chosen = {"min": min, "max": max}[name](arguments)
        return reduce(_alike, arguments)._replace(value=chosen.value)
    (only,) = arguments
    if name in _PURE:
        return Amount(_PURE[name](round(_alike(only, Amount(1)).value, 13)))
    return only._replace(value=abs(only.value)) if name == "|" else only


def _times(left, right):
    return Amount(left.value * right.value, left.force + right.force, left.length + right.length)


def _raised(base, power):
    return Amount(math.pow(base.value, power), base.force * power, base.length * power)


def _alike(left, right):
    """The one of two amounts that has their dimension. A bare zero fits any."""
    if left == Amount(0):
        return right if right.force or right.length else left
    assert right == Amount(0) or math.dist(left[1:], right[1:]) < 1e-9, (left, right)
    return left


def _unit(text):
    unit = Amount(1)
    for sign, name, minus, power in re.findall(rf"(/?)([A-Za-z%°]+)(⁻?)([{_POWERS}]?)", text or ""):
        power = _POWERS.index(power) + 1 if power else 1
        unit = _times(unit, _raised(Amount(*_UNITS[name]), -power if sign or minus else power))
    return unit


def _is_number(text):
    return bool(_NUMBER.fullmatch(text.removeprefix("−")))


def _is_arithmetic(text):
    try:
        evaluate(text)
    except (NotNumbers, IndexError):
        return False
    except (ArithmeticError, ValueError):
        pass
    return not _is_number(text)


def _pairs(chain):
    """Each sign of a chain, with the terms before and after it."""
    parts = re.split(r" ([=<≤>≥≠]) ", " ".join(chain.split()))
    return list(zip(parts[0::2], parts[1::2], parts[2::2], strict=False))


def sums(chains):
    return [
        Sum(before, after)
        for chain in chains
        for before, sign, after in _pairs(chain)
        if sign == "=" and _is_number(after) and _is_arithmetic(before)
    ]


def relations(chains):
    """Each comparison of two printed numbers, and whether it is true of them."""
    found = []
    for chain in chains:
        parts = re.split(r" ([<≤>≥≠]) ", " ".join(chain.split()))
        ends = [side.rpartition(" = ")[2] for side in parts[0::2]]
        for left, sign, right in zip(ends, parts[1::2], ends[1:], strict=False):
            if _is_number(left) and _is_number(right):
                a, b = evaluate(left).value, evaluate(right).value
                holds = _RELATIONS[sign](a, a if math.isclose(a, b, rel_tol=1e-12) else b)
                found.append((f"{left} {sign} {right}", holds))
    return found


def chains_in_markdown(markdown):
    """The working in the blocks of code, with wrapped lines put together again, and then
    the mathematics in running text."""
    chains = []
    for block in re.findall(r"^```text\n(.*?)^```", markdown, re.S | re.M):
        for line in re.sub(r"^(  │ )+", "", block, flags=re.M).split("\n"):
            line = re.sub(r"  +(utilisation \S+ +)?[A-Z][A-Z ]+$", "", line)
            if re.match(r" {10}[!|] ", line):
                continue
            if re.match(r" {11,}\S| {10}[<≤>≥≠=] ", line):
                chains[-1] += f" {line}"
            elif line.startswith(" " * 10):
                chains.append(line)
    chains += re.findall(r"(?<!`)`([^`\n]+)`", re.sub(r"(?ms)^```.*?^```", "", markdown))
    words = r"(?:^| )(?:and|to|Searched from|as|but|Required:)(?: |$)"
    return [part for chain in chains for part in re.split(words, chain)]


def chains_in_html(html, *, on_a_phone=False):
    page = ElementTree.fromstring(re.sub(r"<img [^>]*>| open(?=>)", "", _main(html)))
    for holder in page.iter("span"):
        for narrow, whole in pairwise(list(holder)):
            if narrow.get("class") == "narrow":
                (whole if on_a_phone else narrow).clear()
    spans = (span for span in page.iter("span") if "chain" in span.get("class", ""))
    return [read_mathml(span) for span in spans]


def _main(html):
    return html[html.index("<main>") : html.index("</main>")] + "</main>"


def read_mathml(element):
    """Our own MathML as one would key it in."""
    parts = [read_mathml(child) for child in element]
    match element.tag:
        case "mo" if element.get("form") == "infix":
            return f" {element.text} "
        case "mrow" if re.fullmatch(r"−?[\d.]+×10\^\(−?\d+\)", "".join(parts[:3])):
            return f"{parts[0]}e{parts[2][4:-1].replace('−', '-')}{''.join(parts[3:])}"
    return on_one_line(element.tag, element.text, parts)


def on_one_line(tag, text, parts):
    """One element of MathML. A fraction's bar, a root and a raised place act as brackets."""
    match tag:
        case "mfrac":
            return f"(({parts[0]}) / ({parts[1]}))"
        case "msqrt":
            return f"√({''.join(parts)})"
        case "msup":
            return f"{parts[0]}^({parts[1]})"
        case "msub" | "msubsup":
            return "_".join(parts)
        case "mspace":
            return " "
    return (text or "") + "".join(parts)


def read_typst(markup):
    """The same for Typst's mathematics."""
    markup = re.sub(
        r'× attach\("10", tr: "(−?)(\d+)"\)', lambda m: f'"e{"-" * len(m[1])}{m[2]}"', markup
    )
    markup = re.sub(r'"(normal|binary)", |, size: #1em|delim: .*?#[\d.]+em, ', "", markup)
    markup = re.sub(r"#h\([\d.]+em\);", '" "', markup)
    tokens = re.findall(r'"[^"]*"|\\.|[a-z]+\(|tr:|\S', markup)[::-1]

    def arguments():
        found = [""]
        while tokens and (token := tokens.pop()) != ")":
            if token == ",":
                found.append("")
            elif token[0].isalpha() and token.endswith("("):
                forms = {"frac(": "(({}) / ({}))", "sqrt(": "√({})", "attach(": "{}^({})"}
                found[-1] += forms.get(token, "{}").format(*arguments())
            elif token not in (";", "tr:"):
                found[-1] += token.strip('"') if token[0] == '"' else f" {token[-1]} "
        return found

    return arguments()[0]
