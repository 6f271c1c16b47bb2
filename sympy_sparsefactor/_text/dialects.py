"""How each algebra system spells a text: one row for each, which the parser and the writer both read."""

from __future__ import annotations

from typing import NamedTuple

_HASH, _BLOCK, _SLASHES = r"#[^\r\n]*", r"/\*[\s\S]*?\*/", r"//[^\r\n]*"
_STARRED, _BACKSLASHES, _JULIA_BLOCK = r"\(\*[\s\S]*?\*\)", r"\\\\[^\r\n]*", r"#=[\s\S]*?=#"
# FORM prints these three lines after each sort.
_STATISTICS = r"W?Time = +[\d.]+ sec[^\r\n]*\r?\n[^\r\n]*Terms [^\r\n]*\r?\n[^\r\n]*Bytes used[^\r\n]*"
_ASCII_NAME, _UNICODE_NAME = r"[A-Za-z][A-Za-z0-9_]*", r"[^\W\d_]\w*"

# SymPy's names of the functions that have a spelling in each system that has functions at all.
ELEMENTARY = (
    *[prefix + stem + suffix for stem in ("sin", "cos", "tan", "cot") for prefix in ("", "a") for suffix in ("", "h")],
    *["exp", "log", "sqrt", "Abs"],
)


def _functions(inverse: str = "a", capitals: bool = False, suffix: str = "", **others: str) -> dict[str, str]:
    def spelling(name: str) -> str:
        prefix, stem = (inverse, name[1:]) if name[0] == "a" else ("", name.lower())
        return (prefix.capitalize() + stem.capitalize() if capitals else prefix + stem) + suffix

    return {name: spelling(name) for name in ELEMENTARY} | others


class Dialect(NamedTuple):
    """The spelling of one system. The patterns are regular expressions."""

    name: str
    comments: tuple[str, ...] = ()
    constants: dict[str, str] = {}  # noqa: RUF012  # by SymPy's names I, pi and E
    functions: dict[str, str] = {}  # noqa: RUF012
    names: str = _ASCII_NAME
    reserved: str = ""  # words that are, or do, something there
    indices: str = ""  # the brackets after an indexed name, or none if it has no such names
    calls: str = ""  # likewise for a function
    power: str = "^"
    slash: str = "/"
    lists: tuple[str, str] = "[", "]"
    rules: tuple[str, str, str] | None = None  # the two brackets, and a template for the key
    no_rules: str = ""  # an empty dict
    statement: str = "{} = {};"  # written only where there are no rules
    # Whether `x(y)` is a product, `1/2x` is x/2, `x2y` may be x^2*y, and a line break ends a statement.
    multiplies_brackets: bool = False
    divides_numbers_first: bool = False
    has_short_monomials: bool = False
    ends_at_lines: bool = False


_ROWS = [
    Dialect(
        "python",
        (_HASH,),
        {"I": "I", "pi": "pi", "E": "E"},
        _functions(Abs="Abs"),
        _UNICODE_NAME,
        indices="[]",
        calls="()",
        power="**",
        rules=("{", "}", '"{}": '),
        no_rules="{}",
        ends_at_lines=True,
    ),
    Dialect(
        "mathematica",
        (_STARRED,),
        {"I": "I", "pi": "Pi", "E": "E"},
        _functions("arc", capitals=True),
        r"[^\W\d_][^\W_]*",
        "Abort All Automatic Break Catalan Clear ComplexInfinity Continue CopyFile Degree DeleteDirectory "
        "DeleteFile Do EulerGamma Evaluate Exit Export ExternalEvaluate False For Get GoldenRatio If Import "
        "Indeterminate Infinity Install Needs None Nothing Now Null OpenWrite Pause Print Put Quit Remove "
        "RenameFile Return Run RunProcess Save Set SetDelayed StartProcess SystemOpen Throw ToExpression "
        "Today True URLExecute While Write",
        "[]",
        "[]",
        lists=("{", "}"),
        rules=("{", "}", "{} -> "),
        no_rules="<||>",
        multiplies_brackets=True,
        divides_numbers_first=True,
        ends_at_lines=True,
    ),
    Dialect(
        "maple",
        (_HASH, _STARRED),
        {"I": "I", "pi": "Pi"},
        _functions("arc", log="ln"),
        reserved="Catalan D Digits FAIL NULL and assuming break by catch description do done elif else end error "
        "eval export false fi finally fopen for fremove from gamma global if implies in infinity intersect "
        "local minus mod module next not od option options or parse proc quit read restart return save "
        "ssystem stop subset system then to true try undefined union use uses while writeto xor",
        indices="[]",
        calls="()",
        rules=("[", "]", "{} = "),
    ),
    Dialect(
        "form",
        (r"(?<![^\r\n])\*[^\r\n]*", _STATISTICS),
        {"I": "i_", "pi": "pi_", "E": "ee_"},
        _functions(suffix="_", log="ln_"),
        r"[A-Za-z][A-Za-z0-9]*(?:\.[A-Za-z][A-Za-z0-9]*)?|\[[-+*/^(),. A-Za-z0-9]+\]",
        calls="()",
        lists=("{", "}"),
        statement="Local {} = {};",
    ),
    Dialect("fermat", names=r"[a-z][A-Za-z0-9]*", statement="{} := {};", multiplies_brackets=True),
    Dialect(
        "singular",
        (_SLASHES, _BLOCK),
        reserved="and basering break continue def deg det diff div else example execute exit export for gcd help "
        "ideal if int jet kill lead link list map matrix minpoly mod module not number or par pause poly "
        "print proc quit random read return ring size std string subst system timer type var vector while "
        "write",
        calls="()",
        lists=("list(", ")"),
        statement="def {} = {};",
        divides_numbers_first=True,
        has_short_monomials=True,
        ends_at_lines=True,
    ),
    Dialect(
        "maxima",
        (_BLOCK,),
        {"I": "%i", "pi": "%pi", "E": "%e"},
        _functions(),
        reserved="and batch batchload delete_file do else elseif ev eval_string false for from functions if in ind "
        "inf infinity kill labels load loadfile minf next not numer or quit save simp step stringout system "
        "then thru to_lisp true und unless values while writefile",
        indices="[]",
        calls="()",
        rules=("[", "]", "{} = "),
    ),
    Dialect(
        "pari",
        (_BACKSLASHES, _BLOCK),
        {"I": "I", "pi": "Pi"},
        reserved="abs acos asin atan cos cosh cotan exp log sin sinh sqrt tan tanh "
        "Catalan Col Euler List Map Mat Mod O Pol Ser Set Str Vec arg break ceil conj default deriv error "
        "eta eval extern factor floor for frac gamma gcd if imag input install kill lcm length lift local "
        "max min my next norm oo order poldegree prime print prod psi quit random read real return round "
        "shift sigma sign sqr sum system theta trace type until vector version while write zeta",
        ends_at_lines=True,
    ),
    Dialect(
        "magma",
        (_SLASHES, _BLOCK),
        names=_ASCII_NAME + r"|\$\.[0-9]+",
        reserved="Pipe System and assert break by case cat clear continue delete diff div do elif else end eq error "
        "eval exit false for function ge gt if in is join le load lt meet mod ne not or print quit read "
        "repeat return save select subset then time to true until when where while xor",
        indices="[]",
        statement="{} := {};",
    ),
    Dialect(
        "julia",
        (_JULIA_BLOCK, _HASH),
        {"I": "im", "pi": "pi", "E": "\N{SCRIPT SMALL E}"},
        _functions(),
        _UNICODE_NAME,
        "Inf NaN baremodule begin break catch const continue do else elseif end eval exit export false "
        "finally for function global if import in include isa let local macro missing module nothing quote "
        "return rm run struct true try using where while",
        indices="[]",
        calls="()",
        rules=("Dict(", ")", '"{}" => '),
        no_rules="Dict()",
        slash="//",
        ends_at_lines=True,
    ),
]
DIALECTS = {row.name: row for row in _ROWS}

# Without a dialect, the parser takes each form that has one meaning in all of them.
ANY = Dialect(
    "",
    (_JULIA_BLOCK, _HASH, _STARRED, _BLOCK, _BACKSLASHES, _STATISTICS),
    {"I": "I", "pi": "pi"},
)


def dialect_named(name: str | None) -> Dialect:
    """Return the row for a dialect that a user has named, or ANY for None."""
    if name is None:
        return ANY
    if not isinstance(name, str) or name.lower() not in DIALECTS:
        raise ValueError(f"unknown dialect {name!r}; choose from {', '.join(DIALECTS)}")
    return DIALECTS[name.lower()]
