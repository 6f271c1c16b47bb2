"""Runs and times Singular, the peer over number fields, over GF(p^k) and for absolute factors."""

from __future__ import annotations

import subprocess

CAP_SECONDS = 20

# It repeats the call for a twentieth of a second, and prints the microseconds of one.
_TIMED = """
system("--ticks-per-sec", 1000000); {before}
int calls = 0; int start = rtimer;
while (calls == 0 || rtimer - start < {microseconds}) {{ {call}; calls++; }}
print("@" + string((rtimer - start) div calls)); {after}
quit;
"""

# This prints each monic factor in the list `found`, after its multiplicity.
MONIC_FACTORS = """
ideal parts = found[1]; intvec powers = found[2];
for (int i = 1; i <= size(parts); i++) {
  if (deg(parts[i]) > 0) { print(string(powers[i]) + " " + string(parts[i] / leadcoef(parts[i]))); }
}
"""


def timed(before: str, call: str, after: str, seconds: float = 0.05) -> tuple[float, list[str] | None]:
    """Return the seconds of one call and the lines that `after` prints, or the cap and None."""
    script = _TIMED.format(before=before, call=call, after=after, microseconds=round(1e6 * seconds))
    try:
        command = ["Singular", "-q", "--no-rc"]
        run = subprocess.run(command, input=script, capture_output=True, text=True, timeout=CAP_SECONDS)
    except subprocess.TimeoutExpired:
        return CAP_SECONDS, None
    if run.returncode or "?" in run.stdout:
        raise RuntimeError(f"Singular failed: {run.stdout[-300:]}")
    microseconds, *lines = run.stdout.partition("@")[2].splitlines()
    return int(microseconds) / 1e6, lines
