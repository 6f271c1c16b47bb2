"""Factoring a polynomial from its values alone: Chen and Monagan (ISSAC 2023)."""

from __future__ import annotations

from fractions import Fraction
from functools import partial, reduce
from itertools import takewhile
from math import ceil, log2, prod
from random import Random
from typing import Any

import gmpy2

from ..._kernels import primes
from ..._kernels.evaluation import Progression, evaluate, top_face
from ..._polynomials.dense.arithmetic import height_bits
from ..._polynomials.dense.remainders import reconstruct
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.errors import NotPolynomial, Unlucky
from ..._shared.limits import MAX_COEFFICIENT_BITS, MAX_EXPONENT, SECURITY_BITS
from ..._shared.options import current_options
from ..._shared.phases import phase
from ..._steps.attempts.check import have_images
from ..._steps.attempts.fields import random_prime_field
from ..._steps.attempts.retries import new_generator, retry
from ..._steps.costs.thresholds import BLACK_BOX_POINT_BITS, POINT_BITS_PER_ATTEMPT
from ..._steps.lifting import cmshl
from ..._steps.probing.boxes import BlackBox, Grid
from ..._steps.probing.few_terms import few_terms
from ..._steps.probing.probed_source import ProbedSource
from ..._steps.probing.prober import Prober
from ..._steps.probing.rationals import fractions
from ..._steps.probing.shape import Shape, find_shape
from ..._steps.probing.survey import Survey
from ..._steps.recovery.coefficients import by_further_primes, modular_parts
from ..._steps.reductions.monomials import monomial_factors
from ..._steps.splitting.grouped_image import GroupedImage
from ..factoring.factor import factor_list

# A polynomial is as good as never unlucky this often.
MOST_ATTEMPTS = 10
# Factors are checked once their coefficients are this much shorter than the modulus.
_SPARE_BITS = 10

# How often a nonzero polynomial, with a total degree and height within the limits, vanishes at a random probe.
_MISS = primes.chance_of_vanishing(MAX_EXPONENT, MAX_COEFFICIENT_BITS)
CHECKS = ceil(SECURITY_BITS / -log2(_MISS))


def check_options() -> None:
    """Refuse the options that need an expanded polynomial."""
    settings = current_options()
    if settings.proof:
        raise ValueError("proof=True needs an explicit polynomial: a black box or determinant is checked by probes")
    if settings.algorithm not in ("auto", "cmshl"):
        raise ValueError(f'algorithm="{settings.algorithm}" needs an explicit polynomial; use "auto" or "cmshl"')
    if settings.lcc == "wang":
        raise ValueError('lcc="wang" needs an explicit polynomial; use "auto" or "weights"')


def factor_box(box: BlackBox) -> tuple[Fraction, Factors]:
    """The content, and the primitive irreducible factors with positive leading coefficients, in no fixed order."""
    return factor_by_lifting(Prober(box), new_generator())


def factor_by_lifting(prober: Any, rng: Random) -> tuple[Fraction, Factors]:
    """Do as `factor_box` does, with anything that has a `Prober`'s box and values."""
    if _is_product(prober, Fraction(0), [], rng):
        return Fraction(0), []

    def attempt(number: int) -> tuple[Fraction, Factors]:
        if number == MOST_ATTEMPTS:
            raise NotPolynomial("its values at different points or primes contradict each other")
        return _factored(prober, number, rng)

    return retry(attempt)


def _factored(prober: Prober, attempt: int, rng: Random) -> tuple[Fraction, Factors]:
    survey = Survey(prober, rng)
    exponents = survey.exponents()
    if (whole := few_terms(survey, exponents, rng)) is None:
        return _lifted(survey, find_shape(survey, exponents), attempt, rng)
    scale, f = whole
    if not _is_product(prober, scale, [(f, 1)], rng):
        raise Unlucky("a term vanishes modulo the prime")
    content, factors = factor_list(f)
    return scale * content, factors


def _lifted(survey: Survey, shape: Shape, attempt: int, rng: Random) -> tuple[Fraction, Factors]:
    """One attempt at factoring from probes: split an image over ZZ, lift it by CMSHL modulo primes, and check it."""
    source = ProbedSource(survey, shape, rng)
    # The image is monic but for a constant, so a factor whose image is irreducible is irreducible itself.
    image = GroupedImage(source, BLACK_BOX_POINT_BITS + POINT_BITS_PER_ATTEMPT * attempt, rng)
    field = random_prime_field(attempt, rng)
    splitting = image.modulo(field)
    lifts = cmshl.lift(source, splitting, None, 1, rng)
    supports = modular_parts(field, lifts)
    approximations = by_further_primes(
        field, supports, lambda other: cmshl.lift(source, image.modulo(other), lifts, 1, rng), rng
    )
    # Terms rarely cancel in the image, so its height is likely to bound the factors'. Later attempts allow for more.
    height = max(height_bits(factor) for factor, _ in image.factors) + int(source.degrees.sum())
    # A factor's leading coefficient is that of its image, but for the coordinates and a small content.
    leads = [int(reduce(lambda c, q: gmpy2.remove(c, q)[0], image.point, factor[-1])) for factor, _ in image.factors]

    def checked(vectors: list[Any], modulus: int) -> tuple[Fraction, Factors] | None:
        """Knowing the factors' leading coefficients saves a lattice reduction."""
        found = map(partial(_primitive_multiple, modulus), filter(None, supports), vectors, leads)
        parts = list(filter(None, takewhile(bool, found)))
        if len(parts) < len(supports) or not have_images(parts, source.weights, splitting):
            return None
        factors = [(source.restored(part), k) for part, (_, k) in zip(parts, image.factors)]
        lead = prod(f.coefficient(int(top_face(f.view, shape.weights).indices[0])) ** k for f, k in factors)
        factors += monomial_factors(Packed.constant(survey.nvars, 1), shape.low)
        content = source.lead_coefficient / lead
        return (content, factors) if _is_product(survey.prober, content, factors, rng) else None

    result = reconstruct(approximations, checked, max(leads).bit_length(), (2 * height + 128) * (attempt + 1))
    if result is None:
        raise Unlucky("the lifts are not the images of integer polynomials")
    return result


def _primitive_multiple(modulus: int, support: Packed, residues: Any, lead: int) -> Packed | None:
    found = fractions([lead * int(c) for c in residues], modulus, _SPARE_BITS)
    return found and support.with_coefficients(found[0]).primitive()[1]


@phase("check")
def _is_product(prober: Prober, content: Fraction, factors: Factors, rng: Random) -> bool:
    """Whether the box is the content times the powers. Wrongly so with probability under 2^-80."""
    for _ in range(CHECKS):
        field = primes.checking_field(rng).scalar
        point, p = field.random(prober.box.nvars, rng), field.characteristic
        value = prod(pow(evaluate(field, f.view, Progression(point)).item(), k, p) for f, k in factors)
        probed = prober.values(field, Grid.line(point, point, range(1))).item()
        if (content.numerator * value - content.denominator * probed) % p:
            return False
    return True
