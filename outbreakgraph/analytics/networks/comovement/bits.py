"""A graph as bits: row i has a 1 for each neighbour j > i.

Rows are padded to whole chunks of eight words, which a processor can compare in one step.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

Bits = NDArray[np.uint64]
Floats = NDArray[np.float64]

CHUNK_WORDS = 8
_CHUNK_BITS = 64 * CHUNK_WORDS
_CHUNK = ir.VectorType(ir.IntType(64), CHUNK_WORDS)


@njit(inline="always")
def row_words(size: int) -> int:
    return (size + _CHUNK_BITS - 1) // _CHUNK_BITS * CHUNK_WORDS


@intrinsic
def shared_ones(_: Any, bits: Any, row: Any, word: Any, others: Any) -> Any:
    """In the chunk that starts at `word`: the ones that a row shares with each of the `others`, summed."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        matrix = context.make_array(bits)(context, builder, values[0])
        rows = context.make_array(others)(context, builder, values[3])
        width = builder.extract_value(matrix.shape, 1)

        def chunk_of(number: Any) -> Any:
            first = builder.gep(matrix.data, [builder.add(builder.mul(number, width), values[2])])
            return builder.load(builder.bitcast(first, _CHUNK.as_pointer()), align=8)

        def call(name: str, result: Any, chunk: Any) -> Any:
            kind = ir.FunctionType(result, [_CHUNK])
            function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v8i64")
            return builder.call(function, [chunk])

        own, total = chunk_of(values[1]), cgutils.alloca_once_value(builder, _CHUNK(None))
        with cgutils.for_range(builder, rows.nitems) as loop:
            other = builder.zext(builder.load(builder.gep(rows.data, [loop.index])), width.type)
            ones = call("ctpop", _CHUNK, builder.and_(own, chunk_of(other)))
            builder.store(builder.add(builder.load(total), ones), total)
        return call("vector.reduce.add", ir.IntType(64), builder.load(total))

    return types.int64(bits, types.int64, types.int64, others), generate


@njit(cache=True, nogil=True, fastmath=True)
def correlated(scaled: Floats, thresholds: Floats, weights: Floats) -> tuple[Bits, Floats]:
    """For each threshold, the graph of the columns whose product is above it, and the sum of the
    `weights` of each one's neighbours. A last row of sums counts all by their positive products.

    The products are made a row at a time, since all of them would not fit the processor's cache.
    """
    size = scaled.shape[1]
    graphs = np.zeros((len(thresholds), size, row_words(size)), np.uint64)
    reached = np.zeros((len(thresholds) + 1, size))
    products = np.zeros(64 * row_words(size))
    for i in range(size):
        products[i:] = 0
        later, later_weights = products[i + 1 : size], weights[i + 1 :]
        for day in range(len(scaled)):
            own, others = scaled[day, i], scaled[day, i + 1 :]
            for j in range(len(later)):
                later[j] += own * others[j]
        for layer in range(len(reached)):
            is_weighted = layer == len(thresholds)
            threshold = 0.0 if is_weighted else thresholds[layer]
            total, own, theirs = 0.0, weights[i], reached[layer, i + 1 :]
            for j in range(len(later)):
                link = (later[j] if is_weighted else 1.0) if later[j] > threshold else 0.0
                total += link * later_weights[j]
                theirs[j] += link * own
            reached[layer, i] += total
        for layer, threshold in enumerate(thresholds):
            for word in range(i // 64, (size + 63) // 64):
                some, packed = products[64 * word :], np.uint64(0)
                for bit in range(64):
                    packed |= np.uint64(some[bit] > threshold) << np.uint64(bit)
                graphs[layer, i, word] = packed
    return graphs, reached
