"""Print boxes as plain text, which reads from left to right as a calculator does."""

from clausework.report.maths.boxes import (
    Box,
    Fence,
    Fraction,
    Indent,
    Number,
    Power,
    Root,
    Row,
    Sign,
    Stack,
    Symbol,
    Word,
    is_sign,
    row,
)


def plain(box: Box) -> str:
    """One line, unless the box holds a stack, whose lines then hang from where it starts."""
    match box:
        case Row(items=items):
            text = ""
            for item in items:
                text = hung(text, plain(item))
            return text
        case Sign(text=text, is_prefix=is_prefix):
            return text if is_prefix else {"": " ", ",": ", "}.get(text, f" {text} ")
        case Number(digits=digits, exponent=exponent, unit=unit):
            power = f"e{exponent}" if exponent else ""
            return f"{digits.replace('-', '−')}{power} {unit}".rstrip()
        case Symbol(letters=letters):
            text = ""
            for letter in letters:
                text = text.rstrip() if is_sign(letter) else text
                subscript = f"_{letter.subscript}" if letter.subscript else ""
                base = letter.base.replace("_", " ")
                text += base + subscript + letter.marks + " " * bool(subscript)
            return text.rstrip()
        case Fraction() | Root():
            return plain(flat(box))
        case Fence(inner=inner, brackets=brackets):
            return hung(brackets[0], plain(inner)) + brackets[1]
        case Power(base=base, exponent=exponent):
            return hung(f"{plain(base)}^", plain(raised(exponent)))
        case Word(text=text):
            return text
        case Stack(lines=lines):
            return "\n".join(map(line_of, lines))
        case Indent():
            return "  "


def line_of(box: Box) -> str:
    """A box that stands on its own line, so that its first sign has no space before it."""
    items = box.items if isinstance(box, Row) else (box,)
    first = next(item for item in items if not isinstance(item, Indent))
    if not isinstance(first, Sign) or first.is_prefix:
        return plain(box).rstrip(" ")
    return "\n".join(line[1:].rstrip(" ") for line in plain(box).split("\n"))


def hung(before: str, text: str) -> str:
    """One text after another, with its later lines under its first."""
    if "\n" not in text:
        return before + text
    return before + text.replace("\n", "\n" + " " * len(before.rpartition("\n")[2]))


def flat(box: Fraction | Root) -> Row:
    """A fraction or root on one level, with the brackets that it then needs."""
    if isinstance(box, Root):
        inner = box.inner
        is_whole = isinstance(inner, Number) and inner == Number(inner.digits)
        return row(Sign("√", is_prefix=True), tight(inner) if is_whole else Fence(inner))
    above = box.above
    is_sum = isinstance(above, Row) and any(_adds(item) for item in above.items[1:])
    return row(Fence(above) if is_sum else above, Sign("/"), tight(box.below))


def on_one_level(box: Box) -> Box:
    """With a stroke for the bar of each fraction, to fit in a line of text."""
    match box:
        case Row(items=items):
            return row(*map(on_one_level, items))
        case Fraction():
            return on_one_level(flat(box))
        case Fence(inner=inner) | Root(inner=inner):
            return box._replace(inner=on_one_level(inner))
        case Power(base=base):
            return box._replace(base=on_one_level(base))
    return box


def tight(box: Box) -> Box:
    """A divisor, in brackets unless it is all one thing."""
    is_loose = isinstance(box, Row | Fraction) or (
        isinstance(box, Number) and ("/" in box.digits + box.unit or box.digits[0] == "-")
    )
    return Fence(box) if is_loose else box


def raised(exponent: Box) -> Box:
    """Calculators disagree on a^b^c."""
    return Fence(exponent) if isinstance(exponent, Power) else tight(exponent)


def _adds(box: Box) -> bool:
    return isinstance(box, Sign) and box.text in ("+", "−")
