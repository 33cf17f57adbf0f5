"""Sixteen float32 values as one number in Numba, which LLVM maps onto any processor's vectors.

Numba's own vectoriser cannot keep sums in registers across a loop over pairs, and has no vector
exp or log. With this type the kernel is written as plain arithmetic.

Numba's cache of the kernel does not notice a change to this file: delete `__pycache__` after one.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 16

_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(32), WIDTH)
_FLAGS = ("contract", "afn", "arcp", "nnan", "ninf", "nsz")  # no reordering: `exp2` relies on it
_ROUNDER = 1.5 * 2**23  # adding this rounds to a whole number, and leaves it in the low bits


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="outbreakgraph.Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, type_: Any) -> None:
        super().__init__(manager, type_, _FLOATS)


_LANES = _LanesType()


def _operation(build: Callable[..., Any]) -> Any:
    """A Numba function of up to three values from `build`. A plain number stands for sixteen."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return build(builder, *(_as_lanes(context, builder, *pair) for pair in pairs))

    typers = [
        lambda _, a: (_LANES(a), generate),
        lambda _, a, b: (_LANES(a, b), generate),
        lambda _, a, b, c: (_LANES(a, b, c), generate),
    ]
    return intrinsic(typers[build.__code__.co_argcount - 2])


def _as_lanes(context: Any, builder: Any, value: Any, type_: Any) -> Any:
    if type_ == _LANES:
        return value
    single = context.cast(builder, value, type_, types.float32)
    first = builder.insert_element(_FLOATS(ir.Undefined), single, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _INTEGERS(None))


def _call(builder: Any, name: str, *values: Any) -> Any:
    kind = ir.FunctionType(_FLOATS, [_FLOATS] * len(values))
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f32")
    return builder.call(function, values, fastmath=_FLAGS)


def _bits(builder: Any, value: Any) -> Any:
    return builder.bitcast(value, _INTEGERS)


def _arithmetic(symbol: Any, instruction: str) -> None:
    apply = _operation(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=_FLAGS))
    overload(symbol)(lambda a, b: (lambda a, b: apply(a, b)) if _LANES in (a, b) else None)


for _symbol, _instruction in [
    (operator.add, "fadd"),
    (operator.sub, "fsub"),
    (operator.mul, "fmul"),
    (operator.truediv, "fdiv"),
]:
    _arithmetic(_symbol, _instruction)

spread = _operation(lambda _, a: a)
larger = _operation(lambda builder, a, b: _call(builder, "maxnum", a, b))
smaller = _operation(lambda builder, a, b: _call(builder, "minnum", a, b))
multiply_add = _operation(lambda builder, a, b, c: _call(builder, "fmuladd", a, b, c))
_negated = _operation(lambda builder, a: builder.fneg(a))
_from_bits = _operation(lambda builder, a: builder.bitcast(builder.fptosi(a, _INTEGERS), _FLOATS))
_shifted = _operation(
    lambda builder, a, rounded: builder.bitcast(
        builder.add(_bits(builder, a), builder.shl(_bits(builder, rounded), _INTEGERS(23))), _FLOATS
    )
)
_exponent = _operation(
    lambda builder, a: builder.sitofp(
        builder.sub(builder.lshr(_bits(builder, a), _INTEGERS(23)), _INTEGERS(127)), _FLOATS
    )
)


overload(operator.neg)(lambda a: (lambda a: _negated(a)) if a == _LANES else None)


def _estimate(instruction: str, exact: Callable[..., Any]) -> Any:
    """x86's quick estimate, good to twelve bits at least. Other processors get the exact value."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        features = context.codegen().magic_tuple()[2].split(",")

        def call(name: str, *given: Any) -> Any:
            kind = ir.FunctionType(given[0].type, [value.type for value in given])
            return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), given)

        def picked(a: Any, b: Any, lanes: range) -> Any:
            order = ir.VectorType(ir.IntType(32), len(lanes))(list(lanes))
            return builder.shuffle_vector(a, b, order)

        (a,) = values
        if "+avx512f" in features:
            return call(f"llvm.x86.avx512.{instruction}14.ps.512", a, a, ir.IntType(16)(-1))
        if "+avx" in features:
            name = f"llvm.x86.avx.{instruction}.ps.256"
            low, high = (call(name, picked(a, a, range(k, k + 8))) for k in (0, 8))
            return picked(low, high, range(WIDTH))
        return builder.fdiv(_FLOATS(1.0), exact(builder, a), flags=_FLAGS)

    return intrinsic(lambda _, a: (_LANES(_LANES), generate))


rough_inverse = _estimate("rcp", lambda _, a: a)
rough_inverse_sqrt = _estimate("rsqrt", lambda builder, a: _call(builder, "sqrt", a))


@intrinsic
def where(_: Any, mask: Any, value: Any) -> Any:
    """`value` in the lanes whose bit is set in the 16-bit `mask`, and 0 in the others."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        chosen = builder.bitcast(values[0], ir.VectorType(ir.IntType(1), WIDTH))
        return builder.select(chosen, _as_lanes(context, builder, values[1], value), _FLOATS(None))

    return _LANES(types.uint16, value), generate


def _address(context: Any, builder: Any, array_type: Any, array: Any, row: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.gep(builder.bitcast(data, _FLOATS.as_pointer()), [row])


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """A row of a contiguous float32 array that is `WIDTH` wide."""
    return _LANES(array, types.intp), lambda context, builder, _, values: builder.load(
        _address(context, builder, array, *values), align=4
    )


@intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, array, *values[:2]), align=4)

    return types.void(array, types.intp, _LANES), generate


@njit(inline="always")
def inverse(x: Any) -> Any:
    """1 / x by a Newton step from the estimate, which is quicker than dividing."""
    guess = rough_inverse(x)
    return guess + guess * (1 - x * guess)


@njit(inline="always")
def inverse_sqrt(x: Any) -> Any:
    guess = rough_inverse_sqrt(x)
    return guess + guess * (0.5 - (0.5 * x) * (guess * guess))


@njit(inline="always")
def rough_exp2(x: Any, scale: Any, shift: Any) -> Any:
    """2 to the power x × scale − shift, within 4%, and no more than 2⁶⁰.

    A float's bits, read as a whole number, are nearly its logarithm. The offset centres the error.
    """
    bits = multiply_add(x, scale * 2.0**23, (126.9427 - shift) * 2.0**23)
    return _from_bits(smaller(bits, (127 + 60) * 2.0**23))


@njit(inline="always")
def exp2(x: Any) -> Any:
    """2ˣ for |x| < 126: Taylor's series for the fraction, and the whole part put in the exponent."""
    rounded = x + _ROUNDER
    r = x - (rounded - _ROUNDER)
    series = 9.618129e-3 + r * (1.333356e-3 + r * 1.540353e-4)
    series = 1 + r * (0.6931472 + r * (0.2402265 + r * (5.550411e-2 + r * series)))
    return _shifted(series, rounded)


@njit(inline="always")
def log2(x: Any) -> Any:
    """The exponent, plus the series of artanh for a mantissa between √½ and √2."""
    power = _exponent(x * 1.4142135)
    mantissa = _shifted(x, _ROUNDER - power)
    s = (mantissa - 1) * inverse(mantissa + 1)
    q = s * s
    return power + s * (2.88539 + q * (0.9617967 + q * (0.577078 + q * 0.4121986)))
